package dev.larch.server.faults;

import dev.larch.server.TestClient;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Which build a node's process runs, and how.
 *
 * @param login gives a client the credentials that the node asks for
 */
public record Launch(
        String classPath, List<String> javaOptions, List<String> arguments, UnaryOperator<TestClient> login) {
    public static final Launch THIS_BUILD =
            new Launch(System.getProperty("java.class.path"), List.of(), List.of(), UnaryOperator.identity());
}

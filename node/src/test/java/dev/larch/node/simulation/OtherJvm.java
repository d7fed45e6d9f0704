package dev.larch.node.simulation;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Plays seeds in a JVM of their own. */
final class OtherJvm {
    /** The optimising compiler would cost a short run more than it saves. */
    private static final List<String> OPTIONS = List.of(
            "-ea",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-Djdk.trackAllThreads=false",
            "-Xmx1g",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1");

    private OtherJvm() {}

    /** @param classes a folder whose classes take the place of this JVM's */
    static Process play(String seeds, Path classes, Path output) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(OPTIONS);
        command.addAll(List.of("-cp", classes + File.pathSeparator + System.getProperty("java.class.path")));
        command.addAll(List.of(Seeds.class.getName(), seeds));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }
}

package dev.larch.server.transfer;

import dev.larch.common.error.LarchException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** What a command printed and how it ended. */
record CommandRun(int status, String out, String err) {
    static CommandRun of(Callable<Integer> command, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = new CommandLine(command)
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .setExecutionExceptionHandler((failure, _, _) -> {
                    if (!(failure instanceof LarchException)) {
                        throw new AssertionError(failure);
                    }
                    err.write(failure.getMessage());
                    return 1;
                })
                .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new CommandRun(status, out.toString(), err.toString());
    }

    /** The printed lines, with single quotes for double ones. */
    List<String> documents() {
        return out.replace('"', '\'').lines().toList();
    }
}

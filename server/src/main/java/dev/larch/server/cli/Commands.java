package dev.larch.server.cli;

import dev.larch.common.error.LarchException;
import dev.larch.server.transfer.ExportCommand;
import dev.larch.server.transfer.ImportCommand;
import java.io.UncheckedIOException;
import picocli.CommandLine;

/** The whole command line: serving, the other commands, help and usage errors. */
final class Commands {

    private Commands() {}

    /** Returns the exit status. */
    static int execute(String[] arguments) {
        CommandLine command = new CommandLine(new ServeCommand())
                .addSubcommand(new ImportCommand())
                .addSubcommand(new ExportCommand())
                .addSubcommand(new CheckCommand(System.in, System.out))
                .addSubcommand(new LocalCluster())
                .addSubcommand(new UserCommand());
        command.setExpandAtFiles(false);
        command.setParameterExceptionHandler((failure, _) -> {
            System.err.println("larch: " + failure.getMessage() + " (see --help)");
            return CommandLine.ExitCode.USAGE;
        });
        command.setExecutionExceptionHandler((failure, _, _) -> {
            if (!(failure instanceof LarchException || failure instanceof UncheckedIOException)) {
                throw failure;
            }
            return Main.report(failure);
        });
        return command.execute(arguments);
    }
}

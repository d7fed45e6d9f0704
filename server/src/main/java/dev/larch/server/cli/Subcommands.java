package dev.larch.server.cli;

import dev.larch.server.transfer.ExportCommand;
import dev.larch.server.transfer.ImportCommand;
import picocli.CommandLine;

/** The commands besides serving. */
final class Subcommands {
    private Subcommands() {}

    static void addTo(CommandLine command) {
        command.addSubcommand(new ImportCommand());
        command.addSubcommand(new ExportCommand());
        command.addSubcommand(new LocalCluster());
        command.addSubcommand(new UserCommand());
        command.addSubcommand(new TrainCommand());
    }
}

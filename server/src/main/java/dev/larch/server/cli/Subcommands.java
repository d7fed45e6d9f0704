package dev.larch.server.cli;

import picocli.CommandLine;

/** The commands besides serving. */
final class Subcommands {
    private Subcommands() {}

    static void addTo(CommandLine command) {
        command.addSubcommand(new UserCommand());
        command.addSubcommand(new TrainCommand());
    }
}

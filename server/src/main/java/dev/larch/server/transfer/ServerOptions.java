package dev.larch.server.transfer;

import dev.larch.common.error.LarchException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which server and index a command works on. */
final class ServerOptions {
    @Option(names = "--index", paramLabel = "NAME", description = "The index or alias.")
    @Nullable
    String index;

    @Option(names = "--url", paramLabel = "URL", description = "The server (default: ${DEFAULT-VALUE}).")
    String url = "http://127.0.0.1:9200";

    @Option(
            names = "--user",
            paramLabel = "NAME",
            description = "Log in, with the password from LARCH_PASSWORD or a prompt.")
    @Nullable
    String user;

    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            description = "Trust the certificates of this PEM file for https.")
    @Nullable
    Path certificates;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** The index as the start of a request's path. */
    String indexPath() {
        if (index == null || index.isBlank()) {
            throw LarchException.illegalArgument("name the index with --index");
        }
        return "/" + ServerClient.encode(index);
    }

    ServerClient connect() {
        return new ServerClient(url, user == null ? null : user + ":" + password(), certificates);
    }

    private String password() {
        String password = System.getenv("LARCH_PASSWORD");
        if (password != null) {
            return password;
        }
        java.io.Console console = System.console();
        if (console == null) {
            throw LarchException.illegalArgument("--user needs the password in LARCH_PASSWORD");
        }
        return new String(console.readPassword("Password for %s: ", user));
    }
}

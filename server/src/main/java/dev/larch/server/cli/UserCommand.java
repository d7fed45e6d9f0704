package dev.larch.server.cli;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.server.security.Account;
import dev.larch.server.security.AccountFile;
import dev.larch.server.security.Rights;
import dev.larch.server.security.SecretHash;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Manages the accounts in the config folder. A running node notices a change within a second. */
@Command(name = "user", mixinStandardHelpOptions = true, description = "Manages users and API keys.")
final class UserCommand {
    private static final int MIN_PASSWORD_LENGTH = 8;
    private static final int KEY_BYTES = 24;

    @Command(
            name = "add",
            mixinStandardHelpOptions = true,
            description = "Adds or replaces a user. The password is asked for, or read from standard input.")
    void add(@Parameters(paramLabel = "NAME") String name, @Mixin RightOptions rights, @Mixin ConfigOption config)
            throws IOException {
        Rights granted = rights.toRights();
        save(
                config,
                new Account(name, Account.Kind.USER, SecretHash.of(readPassword(), SecretHash.ITERATIONS), granted));
    }

    @Command(
            name = "key",
            mixinStandardHelpOptions = true,
            description = "Adds or replaces an API key, and prints the value for 'Authorization: ApiKey ...'.")
    void key(@Parameters(paramLabel = "NAME") String name, @Mixin RightOptions rights, @Mixin ConfigOption config) {
        String secret = SecretHash.randomText(KEY_BYTES);
        save(
                config,
                new Account(name, Account.Kind.KEY, SecretHash.of(secret, SecretHash.ITERATIONS), rights.toRights()));
        System.out.println(Base64.getEncoder().encodeToString((name + ":" + secret).getBytes(StandardCharsets.UTF_8)));
    }

    @Command(name = "remove", mixinStandardHelpOptions = true, description = "Removes a user or an API key.")
    void remove(@Parameters(paramLabel = "NAME") String name, @Mixin ConfigOption config) {
        AccountFile file = new AccountFile(config.folder());
        Map<String, Account> accounts = file.read();
        if (accounts.remove(name) == null) {
            throw LarchException.illegalArgument("there is no account [" + name + "] in " + file.path());
        }
        file.write(accounts);
    }

    @Command(
            name = "list",
            mixinStandardHelpOptions = true,
            description = "Lists users and API keys with their rights.")
    void list(@Mixin ConfigOption config) {
        new AccountFile(config.folder())
                .read()
                .forEach((name, account) -> System.out.println(name + "\t" + Scalars.nameOf(account.kind()) + "\t"
                        + account.rights().toJson()));
    }

    private static void save(ConfigOption config, Account account) {
        AccountFile file = new AccountFile(config.folder());
        Map<String, Account> accounts = file.read();
        accounts.put(account.name(), account);
        file.write(accounts);
        System.err.println("Saved [" + account.name() + "] in " + file.path());
    }

    private static String readPassword() throws IOException {
        Console console = System.console();
        String password;
        if (console != null && console.isTerminal()) {
            password = new String(Objects.requireNonNullElse(console.readPassword("Password: "), new char[0]));
        } else {
            password = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
        }
        if (password == null || password.length() < MIN_PASSWORD_LENGTH) {
            throw LarchException.illegalArgument("a password needs at least " + MIN_PASSWORD_LENGTH + " characters");
        }
        return password;
    }

    /** The options that grant rights. */
    static final class RightOptions {
        @Option(names = "--read", split = ",", paramLabel = "PATTERN", description = "Indices to search and read.")
        private List<String> read = new ArrayList<>();

        @Option(names = "--write", split = ",", paramLabel = "PATTERN", description = "Indices to write documents to.")
        private List<String> write = new ArrayList<>();

        @Option(names = "--admin", split = ",", paramLabel = "PATTERN", description = "Indices to do anything with.")
        private List<String> admin = new ArrayList<>();

        @Option(names = "--monitor", description = "See health, nodes and statistics.")
        private boolean monitor;

        @Option(names = "--superuser", description = "Do everything, to the cluster too.")
        private boolean superuser;

        Rights toRights() {
            if (read.isEmpty() && write.isEmpty() && admin.isEmpty() && !monitor && !superuser) {
                throw LarchException.illegalArgument(
                        "give a right: --read, --write, --admin, --monitor or --superuser");
            }
            return new Rights(read, write, admin, monitor, superuser);
        }
    }
}

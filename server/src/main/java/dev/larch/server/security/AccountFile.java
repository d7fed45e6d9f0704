package dev.larch.server.security;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** The accounts, kept as {@code users.json} in the config folder. The file is replaced atomically. */
public final class AccountFile {
    private static final int FORMAT = 1;

    private final Path file;

    public AccountFile(Path configFolder) {
        this.file = configFolder.toAbsolutePath().resolve("users.json");
    }

    public Path path() {
        return file;
    }

    /** By name; empty if there is no file. */
    public Map<String, Account> read() {
        Map<String, Account> accounts = new TreeMap<>();
        try {
            JsonFields fields = JsonText.parseObject(Files.readAllBytes(file)).fields("users");
            if (fields.integer("format", 0) != FORMAT) {
                throw LarchException.illegalArgument("its format is not " + FORMAT + ", the one this version reads");
            }
            fields.objectOrEmpty("accounts")
                    .forEach((name, json) -> accounts.put(name, Account.fromJson(name, json.asObject(name))));
            fields.finish();
        } catch (NoSuchFileException _) {
            return accounts;
        } catch (IOException | LarchException failure) {
            throw ErrorCode.SETTINGS.error("cannot read " + file + ": " + failure.getMessage());
        }
        return accounts;
    }

    public void write(Map<String, Account> accounts) {
        JsonObject.Builder byName = JsonObject.builder();
        accounts.forEach((name, account) -> byName.put(name, account.toJson()));
        byte[] bytes = JsonText.bytes(JsonObject.of("format", FORMAT).with("accounts", byName.build()));
        DurableFiles.replacePrivately(file, bytes);
    }
}

package dev.larch.server.security;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** HTTPS from PEM files. */
public final class HttpTls {
    private static final Setting<Boolean> ENABLED =
            Setting.bool("xpack.security.http.ssl.enabled", false).describe("Whether the HTTP ports speak TLS.");
    private static final Setting<String> CERTIFICATE = Setting.text("xpack.security.http.ssl.certificate", "")
            .describe("The PEM file with the certificate and its chain, relative to the config folder.");
    private static final Setting<String> KEY = Setting.text("xpack.security.http.ssl.key", "")
            .describe("The PEM file with the private key in PKCS#8 form.");
    private static final Setting<String> PASSPHRASE = Setting.text("xpack.security.http.ssl.key_passphrase", "")
            .secret()
            .describe("The passphrase of the key, if it has one.");

    public static final List<Setting<?>> SETTINGS = List.of(ENABLED, CERTIFICATE, KEY, PASSPHRASE);

    private HttpTls() {}

    /** Null if TLS is off. */
    public static @Nullable SslContext context(Settings settings, Path configFolder) {
        if (!ENABLED.get(settings)) {
            if (CERTIFICATE.isSet(settings) && !ENABLED.isSet(settings)) {
                throw ErrorCode.SETTINGS.error(
                        "[" + CERTIFICATE.key() + "] is set, but [" + ENABLED.key() + "] is not");
            }
            return null;
        }
        File certificate = file(CERTIFICATE, settings, configFolder);
        File key = file(KEY, settings, configFolder);
        try {
            return SslContextBuilder.forServer(certificate, key, settings.get(PASSPHRASE.key()))
                    .build();
        } catch (IOException | IllegalArgumentException failure) {
            throw ErrorCode.SETTINGS.error("cannot set up TLS: " + failure.getMessage()
                    + " (the key must be PKCS#8: openssl pkcs8 -topk8 -nocrypt -in OLD -out NEW)");
        }
    }

    private static File file(Setting<String> setting, Settings settings, Path configFolder) {
        Path path = configFolder.resolve(setting.get(settings));
        if (!Files.isRegularFile(path)) {
            throw ErrorCode.SETTINGS.error("[" + setting.key() + "] must name a PEM file, and " + path + " is none");
        }
        return path.toFile();
    }
}

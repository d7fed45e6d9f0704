package dev.larch.cluster.transport;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Mutual TLS between nodes: each end must show a certificate that one of the given authorities has signed. */
public final class TransportTls {
    private static final String PREFIX = "xpack.security.transport.ssl.";

    public static final Setting<Boolean> ENABLED =
            Setting.bool(PREFIX + "enabled", false).describe("Whether nodes talk to each other over mutual TLS.");
    static final Setting<String> CERTIFICATE = Setting.text(PREFIX + "certificate", "")
            .describe("The PEM file with this node's certificate chain, relative to the config folder.");
    static final Setting<String> KEY = Setting.text(PREFIX + "key", "")
            .describe("The PEM file with this node's private key in PKCS #8 form, relative to the config folder.");
    static final Setting<List<String>> AUTHORITIES = Setting.list(PREFIX + "certificate_authorities")
            .describe("The PEM files of the authorities whose certificates admit a node to the cluster.");
    static final Setting<Verification> VERIFICATION = Setting.choice(PREFIX + "verification_mode", Verification.FULL)
            .describe("With full, a node's certificate must also name its host; with certificate, it need not.");

    public static final List<Setting<?>> SETTINGS = List.of(ENABLED, CERTIFICATE, KEY, AUTHORITIES, VERIFICATION);

    /** How much of the other end's certificate is checked. */
    enum Verification {
        FULL,
        CERTIFICATE
    }

    private TransportTls() {}

    /** Returns null if TLS is off. */
    static @Nullable Contexts load(Settings settings, Path configFolder) {
        if (!ENABLED.get(settings)) {
            return null;
        }
        File certificate = file(configFolder, CERTIFICATE.get(settings), CERTIFICATE);
        File key = file(configFolder, KEY.get(settings), KEY);
        try {
            List<X509Certificate> authorities = readAuthorities(settings, configFolder);
            return new Contexts(
                    SslContextBuilder.forServer(certificate, key)
                            .trustManager(authorities)
                            .clientAuth(ClientAuth.REQUIRE)
                            .build(),
                    SslContextBuilder.forClient()
                            .keyManager(certificate, key)
                            .trustManager(authorities)
                            .endpointIdentificationAlgorithm(
                                    VERIFICATION.get(settings) == Verification.FULL ? "HTTPS" : null)
                            .build());
        } catch (IOException | CertificateException | IllegalArgumentException failure) {
            throw LarchException.illegalArgument("cannot use the files of [" + PREFIX + "*]: " + failure.getMessage());
        }
    }

    private static List<X509Certificate> readAuthorities(Settings settings, Path configFolder)
            throws IOException, CertificateException {
        List<X509Certificate> authorities = new ArrayList<>();
        for (String name : AUTHORITIES.get(settings)) {
            try (InputStream in = new FileInputStream(file(configFolder, name, AUTHORITIES))) {
                CertificateFactory.getInstance("X.509")
                        .generateCertificates(in)
                        .forEach(authority -> authorities.add((X509Certificate) authority));
            }
        }
        if (authorities.isEmpty()) {
            throw LarchException.illegalArgument("[" + AUTHORITIES.key() + "] must name a certificate");
        }
        return authorities;
    }

    private static File file(Path configFolder, String name, Setting<?> setting) {
        Path path = configFolder.resolve(name);
        if (name.isEmpty() || !Files.isRegularFile(path)) {
            throw LarchException.illegalArgument("[" + setting.key() + "] must name a file, but is [" + name + "]");
        }
        return path.toFile();
    }

    record Contexts(SslContext server, SslContext client) {}
}

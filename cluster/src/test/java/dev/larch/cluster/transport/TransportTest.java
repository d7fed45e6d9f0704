package dev.larch.cluster.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Calls between two nodes on loopback. */
class TransportTest {
    private static final String PASSWORD = "changeit";

    private record Echo(byte[] bytes) implements Call<Echoed> {}

    private record Echoed(byte[] bytes, Caller caller) {}

    private record Hang() implements Call<String> {}

    @TempDir
    Path folder;

    private final Closer closer = new Closer();
    private final CompletableFuture<Boolean> hanging = new CompletableFuture<>();
    private final CompletableFuture<String> cancelled = new CompletableFuture<>();

    @AfterEach
    void close() {
        closer.close();
    }

    private TestNode node(String id, Map<String, ?> settings) {
        TestNode node = closer.add(new TestNode(id, settings, folder));
        node.calls().register(Echo.class, Pool.SEARCH, echo -> {
            RequestScope.warn("from afar");
            if (echo.bytes().length == 0) {
                throw LarchException.illegalArgument("nothing to echo");
            }
            return new Echoed(echo.bytes(), RequestScope.current().caller());
        });
        node.calls().register(Hang.class, Pool.VIRTUAL, _ -> {
            Cancellation cancellation = RequestScope.current().cancellation();
            cancellation.onCancel(() -> cancelled.complete(cancellation.reason()));
            hanging.complete(true);
            return cancelled.join();
        });
        return node;
    }

    @Test
    void aCallCarriesItsCallerThereAndItsWarningsAndErrorsBack() {
        NodeCalls calls =
                node("node-a1", Map.of()).knowing(node("node-b1", Map.of())).calls();
        byte[] large = new byte[20_000_000];
        new Random(1).nextBytes(large);
        RequestScope scope = new RequestScope(new Caller("node-a1:7", "opaque", "ada"));

        Echoed echoed = scope.call(() -> calls.on("node-b1", new Echo(large)));

        assertThat(Arrays.equals(echoed.bytes(), large)).isTrue();
        assertThat(echoed.caller()).isEqualTo(scope.caller());
        assertThat(scope.warnings()).containsExactly("from afar");
        assertThatThrownBy(() -> calls.on("node-b1", new Echo(new byte[0])))
                .isInstanceOfSatisfying(
                        LarchException.class,
                        error -> assertThat(error.status()).isEqualTo(400));
    }

    @Test
    void cancellationReachesTheOtherNode() {
        NodeCalls calls =
                node("node-a1", Map.of()).knowing(node("node-b1", Map.of())).calls();
        RequestScope scope = new RequestScope(Caller.SYSTEM);
        CompletableFuture<String> result = scope.call(() -> calls.send("node-b1", new Hang()));
        hanging.join();

        scope.cancellation().cancel("by request");

        assertThat(result.join()).isEqualTo("by request");
    }

    @Test
    void tellsACallThatWasLostFromOneThatWasNeverSent() {
        TestNode callee = node("node-b1", Map.of());
        NodeCalls calls = node("node-a1", Map.of()).knowing(callee).calls();
        CompletableFuture<String> result = calls.send("node-b1", new Hang());
        hanging.join();

        callee.close();

        LarchException lost = catchThrowableOfType(LarchException.class, () -> Futures.await(result));
        assertThat(lost.code()).isEqualTo(ErrorCode.NODE_NOT_CONNECTED);
        assertThat(lost.writeFailure()).isEqualTo(new WriteFailure.Unrelated());
        assertThat(failureOf(calls).writeFailure()).isEqualTo(new WriteFailure.NotSent());
        assertThat(cancelled.join()).isEqualTo("the calling node is gone");
    }

    @Test
    void refusesANodeOfAnotherCluster() {
        TestNode stranger = node("node-b1", Map.of("cluster.name", "other"));

        assertThat(failureOf(node("node-a1", Map.of()).knowing(stranger).calls()))
                .hasMessageContaining("its cluster.name is [other]");
    }

    @Test
    void hangsUpOnHttpAndGoesOnServing() throws IOException {
        TestNode callee = node("node-b1", Map.of());
        int port = NetworkAddresses.parse(callee.transport().localNode().transportAddress(), 0)
                .getPort();
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            socket.getInputStream().readAllBytes();
        }

        assertThat(node("node-a1", Map.of())
                        .knowing(callee)
                        .calls()
                        .on("node-b1", new Echo(new byte[1]))
                        .bytes())
                .hasSize(1);
    }

    @Test
    void refusesToListenBeyondLoopbackWithoutTls() {
        assertThatThrownBy(() -> node("node-a1", Map.of("transport.host", "0.0.0.0")))
                .hasMessageContaining("xpack.security.transport.ssl.enabled");
    }

    @Test
    void withTlsOnlyANodeWithATrustedCertificateGetsIn() throws Exception {
        createCertificate("ours");
        createCertificate("theirs");
        TestNode callee = node("node-b1", tls("ours"));

        assertThat(node("node-a1", tls("ours"))
                        .knowing(callee)
                        .calls()
                        .on("node-b1", new Echo(new byte[100_000]))
                        .bytes())
                .hasSize(100_000);
        assertThat(failureOf(node("node-c1", tls("theirs")).knowing(callee).calls())
                        .code())
                .isEqualTo(ErrorCode.NODE_NOT_CONNECTED);
        assertThat(failureOf(node("node-d1", Map.of()).knowing(callee).calls()).code())
                .isEqualTo(ErrorCode.NODE_NOT_CONNECTED);
        assertThatThrownBy(() -> node("node-e1", tls("missing"))).hasMessageContaining("must name a file");
    }

    private static LarchException failureOf(NodeCalls calls) {
        return catchThrowableOfType(LarchException.class, () -> calls.on("node-b1", new Echo(new byte[1])));
    }

    private static Map<String, ?> tls(String name) {
        return Map.of(
                "xpack.security.transport.ssl",
                Map.of(
                        "enabled",
                        true,
                        "certificate",
                        name + ".crt",
                        "key",
                        name + ".key",
                        "certificate_authorities",
                        "ours.crt"));
    }

    private void createCertificate(String name) throws Exception {
        File store = folder.resolve(name + ".p12").toFile();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", store.toString()));
        command.addAll(List.of("-genkeypair -keyalg EC -ext san=ip:127.0.0.1 -alias node -dname CN=%s -storepass %s"
                .formatted(name, PASSWORD)
                .split(" ")));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store, PASSWORD.toCharArray());
        writePem(name + ".crt", "CERTIFICATE", keys.getCertificate("node").getEncoded());
        writePem(
                name + ".key",
                "PRIVATE KEY",
                keys.getKey("node", PASSWORD.toCharArray()).getEncoded());
    }

    private void writePem(String file, String label, byte[] content) throws IOException {
        String text = Base64.getMimeEncoder().encodeToString(content);
        Files.writeString(
                folder.resolve(file), "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n".formatted(label, text));
    }
}

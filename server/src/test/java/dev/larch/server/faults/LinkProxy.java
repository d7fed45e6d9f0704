package dev.larch.server.faults;

import dev.larch.common.concurrent.Futures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.util.IOUtils;

/**
 * A loopback proxy in front of one node's transport port. It tells who is calling from the name in the greeting, and
 * holds back the bytes of links that the test has cut; they arrive late when the link heals, as on a real network.
 */
final class LinkProxy implements AutoCloseable {
    private static final Pattern NODE_NAME = Pattern.compile("node-(\\d)");
    private static final Duration HELD_PAUSE = Duration.ofMillis(20);

    private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final IntPredicate isCutFrom;
    private volatile int target;

    LinkProxy(IntPredicate isCutFrom) throws IOException {
        this.isCutFrom = isCutFrom;
        Thread.startVirtualThread(this::accept);
    }

    int port() {
        return listener.getLocalPort();
    }

    /** With 0, callers are turned away. */
    void forwardTo(int port) {
        target = port;
    }

    private void accept() {
        try {
            while (true) {
                Socket caller = listener.accept();
                Thread.startVirtualThread(() -> serve(caller));
            }
        } catch (IOException _) {
            // The proxy was closed.
        }
    }

    private void serve(Socket caller) {
        sockets.add(caller);
        try (caller) {
            byte[] greeting = new byte[4096];
            int length = Math.max(0, caller.getInputStream().read(greeting));
            Matcher name = NODE_NAME.matcher(new String(greeting, 0, length, StandardCharsets.ISO_8859_1));
            int port = target;
            if (name.find() && port != 0) {
                int from = Integer.parseInt(name.group(1));
                awaitLink(from);
                try (Socket callee = new Socket(InetAddress.getLoopbackAddress(), port)) {
                    callee.getOutputStream().write(greeting, 0, length);
                    Thread.startVirtualThread(() -> pump(callee, caller, from));
                    pump(caller, callee, from);
                }
            }
        } catch (IOException _) {
            // One end went away, which the other learns from the closed socket.
        } finally {
            sockets.remove(caller);
        }
    }

    private void pump(Socket source, Socket sink, int from) {
        try (source;
                sink) {
            sink.setTcpNoDelay(true);
            byte[] buffer = new byte[32 * 1024];
            int length;
            do {
                length = source.getInputStream().read(buffer);
                awaitLink(from);
                sink.getOutputStream().write(buffer, 0, Math.max(0, length));
            } while (length >= 0);
        } catch (IOException _) {
            // As above.
        }
    }

    private void awaitLink(int from) {
        while (isCutFrom.test(from) && !listener.isClosed()) {
            Futures.sleep(HELD_PAUSE);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        IOUtils.closeWhileHandlingException(sockets);
    }
}

package dev.larch.server.cli;

import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * Plays the requests of {@code training.txt} against a throwaway node. The launcher runs this once with the JVM
 * recording, and later starts find those classes loaded and linked.
 */
final class Training {
    private static final int DOCUMENTS_PER_BULK = 500;
    private static final List<String> WORDS =
            List.of("larch", "needle", "cone", "forest", "resin", "autumn", "gold", "timber", "slope", "frost");

    private final Random random = new Random(1);

    void run() throws IOException {
        var _ = ServeOptions.ofPlain(List.of("--port", "0", "--data", "data", "-E", "node.name=training"));
        try (Larch larch = Larch.builder().standalone().temporary().start();
                InputStream script = Objects.requireNonNull(getClass().getResourceAsStream("training.txt"))) {
            for (String line : new String(script.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList()) {
                if (!line.isBlank() && !line.startsWith("#")) {
                    play(larch.uri(), line.split(" ", 4));
                }
            }
        }
    }

    /** A line is a count, a method, a path and perhaps a body. */
    private void play(URI server, String[] parts) throws IOException {
        String template = parts.length > 3 ? parts[3] : "";
        for (int round = Integer.parseInt(parts[0]); round > 0; round--) {
            StringBuilder body = new StringBuilder();
            for (int copy = parts[2].endsWith("_bulk") ? DOCUMENTS_PER_BULK : 1; copy > 0; copy--) {
                body.append(fill(template));
            }
            send(server.resolve(fill(parts[2])), parts[1], body.toString());
        }
    }

    private String fill(String template) {
        return Pattern.compile("<(\\w+)>").matcher(template).replaceAll(match -> switch (match.group(1)) {
            case "word" -> WORDS.get(random.nextInt(WORDS.size()));
            case "digit" -> String.valueOf(random.nextInt(10));
            case "number" -> String.valueOf(random.nextInt(100_000));
            case "newline" -> "\n";
            default -> throw new IllegalArgumentException("unknown placeholder " + match.group());
        });
    }

    private static void send(URI target, String method, String body) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) target.toURL().openConnection(Proxy.NO_PROXY);
        connection.setRequestMethod(method);
        if (!body.isEmpty()) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.getOutputStream().write(body.getBytes(StandardCharsets.UTF_8));
        }
        int status = connection.getResponseCode();
        try (InputStream reply = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            String text = new String(reply.readAllBytes(), StandardCharsets.UTF_8);
            if (status >= 400 && status != 404) {
                throw new IOException(method + " " + target + " gave " + status + " " + text);
            }
        }
    }
}

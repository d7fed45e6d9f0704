package dev.larch.server.releases;

import dev.larch.server.TestClient;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A request as text: a line with the method, the path and perhaps a dialect, and then the lines of the body. */
record WrittenRequest(String text) {
    /** Blank lines part the requests of a file, and {@code #} starts a line of comment. */
    static List<WrittenRequest> readAll(String resource) throws IOException {
        try (InputStream in = WrittenRequest.class.getResourceAsStream(resource)) {
            String content = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .collect(Collectors.joining("\n"));
            return Stream.of(content.strip().split("\n{2,}"))
                    .map(WrittenRequest::new)
                    .toList();
        }
    }

    TestClient.Response sendTo(TestClient client) {
        String[] lineAndBody = text.split("\n", 2);
        String[] words = lineAndBody[0].split(" ");
        TestClient speaking = words.length > 2 ? client.withHeader("Larch-Dialect", words[2]) : client;
        return speaking.send(words[0], words[1], lineAndBody.length > 1 ? lineAndBody[1] + "\n" : null);
    }
}

package dev.larch.server.scenario;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Elasticsearch's published API descriptions and core suite, read from the test-scope artifact that holds them. */
public final class PublicSpec {
    private static final Path ROOT = open();
    private static final Map<String, JsonObject> APIS = new ConcurrentHashMap<>();

    private PublicSpec() {}

    private static Path open() {
        try {
            URL known = PublicSpec.class.getResource("/rest-api-spec/api/search.json");
            Path jar = Path.of(
                    ((JarURLConnection) known.openConnection()).getJarFileURL().toURI());
            return FileSystems.newFileSystem(jar).getPath("/rest-api-spec");
        } catch (IOException | URISyntaxException failure) {
            throw new IllegalStateException(failure);
        }
    }

    public static Path coreSuite() {
        return ROOT.resolve("test");
    }

    static JsonObject api(String name) {
        return APIS.computeIfAbsent(name, _ -> {
            try {
                return JsonText.parseObject(Files.readAllBytes(ROOT.resolve("api/" + name + ".json")))
                        .object(name);
            } catch (IOException _) {
                throw new AssertionError("there is no API named " + name);
            }
        });
    }
}

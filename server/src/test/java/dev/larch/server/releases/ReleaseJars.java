package dev.larch.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.plugin.Plugin;
import dev.larch.server.releases.plugin.TallyPlugin;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.xml.sax.InputSource;

/** Makes a release's {@code plugin.jar}, compiled against it, and its {@code api.jar}, which japicmp compares with. */
final class ReleaseJars {
    private static final Path PLUGIN_SOURCES =
            Path.of("src/test/java", TallyPlugin.class.getPackageName().replace('.', '/'));
    private static final Path API_DECLARATION = Path.of("..", "extensions", "junit", "pom.xml");

    private ReleaseJars() {}

    static void write(Path libraries, Path release, Path scratch) throws IOException {
        Files.createDirectories(release);
        List<Path> jars = filesIn(libraries);
        writePlugin(jars, scratch.resolve("plugin"));
        Zips.pack(scratch.resolve("plugin"), release.resolve("plugin.jar"));
        Set<String> api = declaredApi();
        for (Path jar : jars) {
            Zips.unpack(jar, scratch.resolve("api"), name -> api.contains(name.replaceFirst("(\\$.*)?\\.class$", "")));
        }
        Zips.pack(scratch.resolve("api"), release.resolve("api.jar"));
    }

    private static void writePlugin(List<Path> jars, Path classes) throws IOException {
        String classPath = jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", classPath, "-d", classes.toString()));
        filesIn(PLUGIN_SOURCES).forEach(source -> arguments.add(source.toString()));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        Path services = Files.createDirectories(classes.resolve("META-INF/services"));
        Files.writeString(services.resolve(Plugin.class.getName()), TallyPlugin.class.getName() + "\n");
    }

    /** The paths, without an ending, of the top-level classes that japicmp is told to include. */
    private static Set<String> declaredApi() {
        try {
            String includes = XPathFactory.newInstance()
                    .newXPath()
                    .evaluate(
                            "//*[local-name()='parameter']/*[local-name()='includes']",
                            new InputSource(API_DECLARATION.toUri().toString()));
            return Stream.of(includes.strip().split("\\s+"))
                    .map(include -> include.replaceFirst("[$#].*", "").replace('.', '/'))
                    .collect(Collectors.toSet());
        } catch (XPathExpressionException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}

package dev.larch.server.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A newcomer can find every package in {@code ARCHITECTURE.md}, and all that the page names is there. */
class PackageMapTest {
    private static final Path PROJECT = Path.of("..");
    private static final Pattern QUOTED = Pattern.compile("`([^`]+)`");
    private static final Pattern CLASS_NAME = Pattern.compile("[A-Z][a-z]\\w*");
    private static final String MAIN_CODE = "/src/main/java/dev/larch/";

    @Test
    void everyPackageSaysWhatItHolds() throws IOException {
        assertThat(mainFolders())
                .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                        .content()
                        .startsWith("/**"));
    }

    @Test
    void theMapNamesEveryPackageOnceAndNoOther() throws IOException {
        List<String> packages =
                mainFolders().stream().map(PackageMapTest::packageOf).toList();
        assertThat(mappedPackages()).containsExactlyInAnyOrderElementsOf(packages);
    }

    @Test
    void theClassesThatThePageNamesExist() throws IOException {
        Set<String> files = sources().stream()
                .map(file -> file.getFileName().toString().replace(".java", ""))
                .collect(Collectors.toSet());
        List<String> named = quoted(page())
                .filter(CLASS_NAME.asMatchPredicate())
                .filter(name ->
                        !Set.of("Clock", "RandomGenerator", "ServiceLoader").contains(name))
                .toList();
        assertThat(named).isNotEmpty().isSubsetOf(files);
    }

    private static List<String> mappedPackages() throws IOException {
        String page = page();
        List<String> firstCells = page.substring(page.indexOf("\n## The packages"))
                .lines()
                .filter(line -> line.startsWith("| `"))
                .map(line -> line.substring(0, line.indexOf('|', 1)))
                .toList();
        List<String> packages = new ArrayList<>();
        String lastFullName = "";
        for (String name : firstCells.stream().flatMap(PackageMapTest::quoted).toList()) {
            if (name.startsWith(".")) {
                packages.add(lastFullName + name);
            } else {
                packages.add(name);
                lastFullName = name;
            }
        }
        return packages;
    }

    private static Stream<String> quoted(String text) {
        return QUOTED.matcher(text).results().map(match -> match.group(1));
    }

    private static String page() throws IOException {
        return Files.readString(PROJECT.resolve("ARCHITECTURE.md"));
    }

    private static List<Path> mainFolders() throws IOException {
        return sources().stream()
                .map(Path::getParent)
                .filter(folder -> slashed(folder).contains(MAIN_CODE))
                .distinct()
                .toList();
    }

    private static String packageOf(Path folder) {
        String path = slashed(folder);
        return path.substring(path.indexOf(MAIN_CODE) + MAIN_CODE.length()).replace('/', '.');
    }

    private static String slashed(Path path) {
        return path.toString().replace('\\', '/');
    }

    /** Looks only into folders of sources, since other tests change the rest of the project's folder meanwhile. */
    private static List<Path> sources() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (Path parent : List.of(PROJECT, PROJECT.resolve("extensions"))) {
            try (Stream<Path> modules = Files.list(parent)) {
                for (Path module : modules.toList()) {
                    sources.addAll(javaFiles(module.resolve("src/main/java")));
                    sources.addAll(javaFiles(module.resolve("src/test/java")));
                }
            }
        }
        return sources;
    }

    private static List<Path> javaFiles(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".java")).toList();
        }
    }
}

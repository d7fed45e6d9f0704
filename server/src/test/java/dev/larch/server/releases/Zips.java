package dev.larch.server.releases;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Folders in zip files, empty ones included. */
final class Zips {
    private Zips() {}

    static void pack(Path folder, Path zip) throws IOException {
        Files.deleteIfExists(zip);
        try (FileSystem archive = FileSystems.newFileSystem(zip, Map.of("create", "true"))) {
            copy(folder, archive.getPath("/"), _ -> true);
        }
    }

    static void unpack(Path zip, Path folder) throws IOException {
        unpack(zip, folder, _ -> true);
    }

    static void unpack(Path zip, Path folder, Predicate<String> wanted) throws IOException {
        try (FileSystem archive = FileSystems.newFileSystem(zip)) {
            copy(archive.getPath("/"), folder, wanted);
        }
    }

    /** Copies what is wanted, by its relative path. The two folders may be on different file systems. */
    static void copy(Path from, Path to, Predicate<String> wanted) throws IOException {
        try (Stream<Path> paths = Files.walk(from)) {
            for (Path source : paths.toList()) {
                String name = from.relativize(source).toString();
                if (wanted.test(name)) {
                    Path target = to.resolve(name);
                    if (Files.isDirectory(source)) {
                        Files.createDirectories(target);
                    } else {
                        Files.createDirectories(target.getParent());
                        Files.copy(source, target);
                    }
                }
            }
        }
    }
}

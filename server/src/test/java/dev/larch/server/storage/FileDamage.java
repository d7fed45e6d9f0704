package dev.larch.server.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.disk.DurableFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What tests do to the files of a data folder. */
public final class FileDamage {
    private FileDamage() {}

    private interface Work<T> {
        T run() throws IOException;
    }

    private static <T> T unchecked(Work<T> work) {
        try {
            return work.run();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The files below the folder whose names match the pattern, in order. */
    public static List<Path> files(Path folder, String pattern) {
        return unchecked(() -> {
            try (Stream<Path> paths = Files.walk(folder)) {
                return paths.filter(Files::isRegularFile)
                        .filter(path -> path.getFileName().toString().matches(pattern))
                        .sorted()
                        .toList();
            }
        });
    }

    /** The first of those files. */
    public static Path file(Path folder, String pattern) {
        return files(folder, pattern).getFirst();
    }

    public static void delete(Path folder, String pattern) {
        assertThat(files(folder, pattern)).isNotEmpty().allSatisfy(DurableFiles::delete);
    }

    public static void flipMiddleBit(Path file) {
        byte[] bytes = read(file);
        bytes[bytes.length / 2] ^= 1;
        unchecked(() -> Files.write(file, bytes));
    }

    /** Flips a bit of a text that the file holds as it is. */
    public static void flipBitOf(Path file, String text) {
        byte[] bytes = read(file);
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf(text)] ^= 1;
        unchecked(() -> Files.write(file, bytes));
    }

    public static void cut(Path file, int length) {
        byte[] bytes = read(file);
        assertThat(length).isLessThan(bytes.length);
        unchecked(() -> Files.write(file, Arrays.copyOf(bytes, length)));
    }

    /** Leaves a local log's file with its first records, each whole. */
    public static void cutAfterRecords(Path file, int records) {
        ByteBuffer bytes = ByteBuffer.wrap(read(file));
        int end = 12;
        for (int record = 0; record < records; record++) {
            end += 36 + bytes.getInt(end);
        }
        cut(file, end);
    }

    public static byte[] read(Path file) {
        return unchecked(() -> Files.readAllBytes(file));
    }

    /** The content of each file below the folder, if it exists, as a hash. */
    public static Map<Path, Integer> contents(Path folder) {
        return !Files.exists(folder)
                ? Map.of()
                : files(folder, ".*").stream()
                        .collect(Collectors.toMap(file -> file, file -> Arrays.hashCode(read(file))));
    }

    /** A copy of an idle node's folder is what killing the node would leave. */
    public static void copy(Path from, Path to) {
        unchecked(() -> {
            try (Stream<Path> paths = Files.walk(from)) {
                for (Path path : paths.toList()) {
                    Path target = to.resolve(from.relativize(path).toString());
                    Files.createDirectories(target.getParent());
                    if (!Files.isDirectory(target)) {
                        Files.copy(path, target);
                    }
                }
            }
            return true;
        });
    }
}

package dev.larch.server.faults;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;

/** What a failing disk or a careless hand does to the data folder of a node that is down. */
final class FileDamage {
    private enum Harm {
        FLIP_A_BIT,
        CUT_SHORT,
        DELETE,
        DELETE_ITS_FOLDER
    }

    private static final List<String> AREAS = List.of("groups", "groups", "indices", "indices", "state", "synced");

    private final Random random;

    FileDamage(Random random) {
        this.random = random;
    }

    /** Harms one file of a log, a shard or the cluster state. */
    void anywhere(Path data) throws IOException {
        List<Path> files = filesUnder(data.resolve(pick(AREAS)));
        if (!files.isEmpty()) {
            harm(pick(files));
        }
    }

    /** Harms, in each group, the file that has the newest entries. */
    void toTheNewestEntries(Path data) throws IOException {
        for (Path file : filesUnder(data.resolve("groups"))) {
            if (file.getFileName().toString().startsWith("log_inprogress")) {
                harm(file);
            }
        }
    }

    private void harm(Path file) throws IOException {
        Harm harm = pick(List.of(Harm.values()));
        int written = writtenLength(file);
        int offset = random.nextInt(Math.max(1, written));
        System.out.println("    " + harm + " " + file + ", byte " + offset + " of " + written);
        if (harm == Harm.DELETE_ITS_FOLDER) {
            IOUtils.rm(file.getParent());
        } else if (harm == Harm.DELETE || written == 0) {
            Files.delete(file);
        } else {
            try (RandomAccessFile content = new RandomAccessFile(file.toFile(), "rw")) {
                if (harm == Harm.CUT_SHORT) {
                    content.setLength(offset);
                } else {
                    content.seek(offset);
                    int flipped = content.read() ^ (1 << random.nextInt(Byte.SIZE));
                    content.seek(offset);
                    content.write(flipped);
                }
            }
        }
    }

    /** A log file is padded with zeros, in which damage would mean nothing. */
    private static int writtenLength(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        int length = bytes.length;
        while (length > 0 && bytes[length - 1] == 0) {
            length--;
        }
        return length;
    }

    private static List<Path> filesUnder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile)
                    .filter(file -> !file.toString().endsWith(".lock"))
                    .sorted()
                    .toList();
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}

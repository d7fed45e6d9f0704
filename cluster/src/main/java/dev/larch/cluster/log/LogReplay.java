package dev.larch.cluster.log;

import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Reads a local log from a checkpoint up to its end, or up to damage. Reading changes no file. */
final class LogReplay {
    private final Path folder;
    private final List<Path> files;
    private long position;
    private long term;

    /** The file in which reading ended, and the length of its whole records. */
    private @Nullable Path endFile;

    private long endOffset;

    LogReplay(Path folder, long checkpointPosition) throws IOException {
        this.folder = folder;
        this.files = listFiles(folder);
        this.position = checkpointPosition;
    }

    private static List<Path> listFiles(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.filter(LogFile::isLogFile).sorted().toList();
        }
    }

    /** Passes on the entries after the checkpoint. It throws at damage, and if they end before the synced position. */
    void read(long syncedPosition, Consumer<LogFileReader.LoggedEntry> target) throws IOException {
        for (int index = 0; index < files.size(); index++) {
            boolean last = index == files.size() - 1;
            if (last || LogFile.firstPosition(files.get(index + 1)) > position + 1) {
                read(files.get(index), last, target);
            }
        }
        requireNothingMissingUpTo(syncedPosition);
    }

    private void read(Path file, boolean last, Consumer<LogFileReader.LoggedEntry> target) throws IOException {
        requireNothingMissingUpTo(LogFile.firstPosition(file) - 1);
        endFile = file;
        endOffset = 0;
        try (LogFileReader reader = new LogFileReader(file)) {
            for (LogFileReader.LoggedEntry entry = reader.next(); entry != null; entry = reader.next()) {
                term = Math.max(term, entry.term());
                endOffset = reader.offset();
                if (entry.position() > position) {
                    position = entry.position();
                    target.accept(entry);
                }
            }
            if (last) {
                reader.requireRestIsTorn();
            }
        }
    }

    private void requireNothingMissingUpTo(long expected) {
        if (expected > position) {
            throw ErrorCode.TRANSLOG_CORRUPTED.error("the log in [" + folder + "] is damaged: entries " + (position + 1)
                    + " to " + expected + " are missing or unreadable");
        }
    }

    /** The position before the first entry that the files are named for, or the fallback if there are none. */
    long positionBeforeFiles(long fallback) {
        return files.isEmpty() ? fallback : LogFile.firstPosition(files.getFirst()) - 1;
    }

    /** The last position that the names of the files prove to have been synced. */
    long positionBeforeLastFile() {
        return files.isEmpty() ? 0 : LogFile.firstPosition(files.getLast()) - 1;
    }

    /** The file in which reading ended, and all later ones. */
    List<Path> filesFromEnd() {
        return files.subList(endFile == null ? 0 : files.indexOf(endFile), files.size());
    }

    /** Removes what follows the last entry that was read, and syncs the rest. */
    void dropRest() throws IOException {
        for (Path file : filesFromEnd().reversed()) {
            if (file.equals(endFile) && endOffset > 0) {
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                    channel.truncate(endOffset);
                    channel.force(false);
                }
            } else {
                Files.delete(file);
                IOUtils.fsync(folder, true);
            }
        }
    }

    long position() {
        return position;
    }

    long term() {
        return term;
    }

    /** The size of each file that is left, in order. */
    NavigableMap<Path, Long> fileSizes() throws IOException {
        NavigableMap<Path, Long> sizes = new TreeMap<>();
        for (Path file : files) {
            if (Files.exists(file)) {
                sizes.put(file, Files.size(file));
            }
        }
        return sizes;
    }
}

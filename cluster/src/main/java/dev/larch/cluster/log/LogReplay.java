package dev.larch.cluster.log;

import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;

/** Brings a state machine from its checkpoint up to the end of a local log. */
final class LogReplay<E, R> {
    private final StateMachine<E, R> machine;
    private final NavigableMap<Path, Long> fileSizes = new TreeMap<>();
    private long position;
    private long term;

    LogReplay(StateMachine<E, R> machine) {
        this.machine = machine;
        this.position = machine.checkpointPosition();
    }

    void run(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return;
        }
        List<Path> files;
        try (Stream<Path> listing = Files.list(folder)) {
            files = listing.filter(LogFile::isLogFile).sorted().toList();
        }
        for (int index = 0; index < files.size(); index++) {
            Path file = files.get(index);
            boolean last = index == files.size() - 1;
            boolean needed = last || LogFile.firstPosition(files.get(index + 1)) > position + 1;
            if (needed) {
                replay(file, last);
            }
            if (last && Files.size(file) <= LogFile.HEADER_BYTES) {
                Files.delete(file);
                IOUtils.fsync(folder, true);
            } else {
                fileSizes.put(file, Files.size(file));
            }
        }
    }

    private void replay(Path file, boolean last) throws IOException {
        try (LogFileReader reader = new LogFileReader(file)) {
            if (reader.nextPosition() > position + 1) {
                throw ErrorCode.TRANSLOG_CORRUPTED.error("the log in [" + file.getParent() + "] is damaged: entries "
                        + (position + 1) + " to " + (reader.nextPosition() - 1) + " are missing or unreadable");
            }
            for (LogFileReader.LoggedEntry entry = reader.next(); entry != null; entry = reader.next()) {
                term = Math.max(term, entry.term());
                if (entry.position() > position) {
                    position = entry.position();
                    var _ = machine.sequence(position, entry.term(), machine.decode(entry.payload()))
                            .get();
                }
            }
            if (last) {
                reader.dropTornTail();
            }
        }
    }

    long position() {
        return position;
    }

    long term() {
        return term;
    }

    /** The size of each file, in order. */
    NavigableMap<Path, Long> fileSizes() {
        return fileSizes;
    }
}

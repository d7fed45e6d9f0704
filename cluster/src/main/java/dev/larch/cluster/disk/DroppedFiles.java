package dev.larch.cluster.disk;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import org.apache.lucene.util.IOUtils;

/** Keeps the damaged files that one repair takes out of use, in {@code dropped/<time>/} under their old paths. */
public final class DroppedFiles {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final Path root;
    private final Path folder;

    public DroppedFiles(DataFolder data, Instant now) {
        this.root = data.root();
        this.folder = root.resolve("dropped").resolve(TIME.format(now));
    }

    /** It exists once something was dropped. */
    public Path folder() {
        return folder;
    }

    /** Takes a file or folder away, if it exists. */
    public void move(Path path) {
        try {
            if (Files.exists(path)) {
                Files.move(path, placeFor(path));
                IOUtils.fsync(Objects.requireNonNull(path.getParent()), true);
            }
        } catch (IOException failure) {
            throw cannotKeep(path, failure);
        }
    }

    /** Keeps the content of a file that is about to change. */
    public void copy(Path file) {
        try {
            IOUtils.fsync(Files.copy(file, placeFor(file)), false);
        } catch (IOException failure) {
            throw cannotKeep(file, failure);
        }
    }

    private Path placeFor(Path path) throws IOException {
        Path place = folder.resolve(root.relativize(path));
        DurableFiles.createFolder(Objects.requireNonNull(place.getParent()));
        return place;
    }

    private LarchException cannotKeep(Path path, IOException failure) {
        return ErrorCode.IO.error("cannot keep [" + path + "] in [" + folder + "]: " + failure, failure);
    }
}

package dev.larch.cluster.disk;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Small files that are replaced whole, and folders that are removed whole. */
public final class DurableFiles {
    private DurableFiles() {}

    /** After a crash the file has either its old content or the new. It is on disk when this returns. */
    public static void replace(Path file, byte[] content) {
        replace(file, content, false);
    }

    /** As {@link #replace}, for a file that only its owner may read. */
    public static void replacePrivately(Path file, byte[] content) {
        replace(file, content, true);
    }

    private static void replace(Path file, byte[] content, boolean ownerOnly) {
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        String name = String.valueOf(file.getFileName());
        try {
            createFolder(folder);
            // A temporary file is readable by its owner alone, and the move keeps that.
            Path draft = ownerOnly ? Files.createTempFile(folder, name, ".new") : folder.resolve(name + ".new");
            Files.write(draft, content);
            IOUtils.fsync(draft, false);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            IOUtils.fsync(folder, true);
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot write [" + file + "]: " + failure.getMessage(), failure);
        }
    }

    /** Creates the folder and its missing parents, each durably. */
    public static void createFolder(Path folder) throws IOException {
        Path parent = folder.toAbsolutePath().getParent();
        if (parent != null && !Files.isDirectory(folder)) {
            createFolder(parent);
            Files.createDirectories(folder);
            IOUtils.fsync(parent, true);
        }
    }

    /** Creates those of the folders that are missing, durably and with one sync. */
    static void createFolders(Path parent, String... names) throws IOException {
        boolean created = false;
        for (String name : names) {
            if (!Files.exists(parent.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                Files.createDirectory(parent.resolve(name));
                created = true;
            }
        }
        if (created) {
            IOUtils.fsync(parent, true);
        }
    }

    /** Makes the names of a folder and of its parent durable, for a folder that another may have made without a sync. */
    public static void syncNameOf(Path folder) throws IOException {
        Path parent = folder.toAbsolutePath().getParent();
        for (int level = 0; level < 2 && parent != null && Files.isWritable(parent); level++) {
            IOUtils.fsync(parent, true);
            parent = parent.getParent();
        }
    }

    /** Syncs a folder and every folder in it that this process may change, but no file. */
    static void syncFoldersBelow(Path folder) throws IOException {
        if (Files.isDirectory(folder) && Files.isReadable(folder) && Files.isWritable(folder)) {
            for (String name : list(folder)) {
                syncFoldersBelow(folder.resolve(name));
            }
            IOUtils.fsync(folder, true);
        }
    }

    /** Returns null if there is no such file. */
    public static @Nullable JsonObject readJson(Path file) {
        try {
            return Files.exists(file) ? JsonText.parseObject(Files.readAllBytes(file)) : null;
        } catch (IOException | LarchException failure) {
            throw ErrorCode.IO.error("cannot read [" + file + "]: " + failure.getMessage(), failure);
        }
    }

    /** Removes a file, or a folder with all that it holds, if it exists. */
    public static void delete(Path path) {
        try {
            if (Files.exists(path)) {
                IOUtils.rm(path);
            }
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot delete [" + path + "]: " + failure.getMessage(), failure);
        }
    }

    /** Like {@link #delete}, but the removal is on disk when this returns. */
    public static void deleteDurably(Path path) {
        if (Files.exists(path)) {
            delete(path);
            try {
                IOUtils.fsync(Objects.requireNonNull(path.toAbsolutePath().getParent()), true);
            } catch (IOException failure) {
                throw ErrorCode.IO.error("cannot delete [" + path + "]: " + failure.getMessage(), failure);
            }
        }
    }

    /** The names in a folder; none if it does not exist. */
    public static List<String> list(Path folder) {
        String[] names = folder.toFile().list();
        return names == null ? List.of() : List.of(names);
    }
}

package dev.larch.node.blobs;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.concurrent.RandomIds;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import org.apache.lucene.util.IOUtils;

/** Blobs as the files of a folder. A file is written and synced as a draft, and gets its name when it is whole. */
public final class FolderStore implements BlobStore {
    private static final int CHUNK_BYTES = 64 * 1024;

    /** A deletion removes the folders that it has emptied, and may take one that has just been made for a draft. */
    private static final int FOLDER_ATTEMPTS = 10;

    private final Path root;
    private final RandomGenerator random;

    public FolderStore(Path root, RandomGenerator random) {
        this.root = root.toAbsolutePath();
        this.random = random;
    }

    @Override
    public InputStream get(String key) throws IOException {
        return Files.newInputStream(fileOf(key));
    }

    @Override
    public void put(String key, InputStream content, long length) throws IOException {
        Path file = fileOf(key);
        Path draft = newDraft(file);
        try {
            fill(draft, content, length);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            IOUtils.deleteFilesIgnoringExceptions(draft);
        }
        sync(folderOf(file));
    }

    @Override
    public boolean putIfAbsent(String key, byte[] content) throws IOException {
        Path file = fileOf(key);
        Path draft = newDraft(file);
        try {
            fill(draft, new ByteArrayInputStream(content), content.length);
            nameUnlessTaken(draft, file);
        } catch (FileAlreadyExistsException _) {
            return false;
        } finally {
            IOUtils.deleteFilesIgnoringExceptions(draft);
        }
        sync(folderOf(file));
        return true;
    }

    /** Only a hard link tests and takes a name in one step. Without hard links, two callers may both succeed. */
    private static void nameUnlessTaken(Path draft, Path file) throws IOException {
        try {
            Files.createLink(file, draft);
        } catch (FileAlreadyExistsException taken) {
            throw taken;
        } catch (FileSystemException | UnsupportedOperationException _) {
            Files.move(draft, file);
        }
    }

    private Path newDraft(Path file) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".draft-" + RandomIds.next(random));
        for (int attempt = 1; ; attempt++) {
            try {
                DurableFiles.createFolder(folderOf(file));
                return Files.createFile(draft);
            } catch (NoSuchFileException | FileAlreadyExistsException raced) {
                if (attempt == FOLDER_ATTEMPTS) {
                    throw raced;
                }
            }
        }
    }

    private static void fill(Path draft, InputStream content, long length) throws IOException {
        byte[] buffer = new byte[(int) Math.min(CHUNK_BYTES, length)];
        try (OutputStream output = Files.newOutputStream(draft)) {
            for (long left = length; left > 0; ) {
                int read = content.read(buffer, 0, (int) Math.min(buffer.length, left));
                if (read < 0) {
                    throw new EOFException("the content ended " + left + " bytes early");
                }
                output.write(buffer, 0, read);
                left -= read;
            }
        }
        IOUtils.fsync(draft, false);
    }

    @Override
    public List<Listed> list(String prefix) throws IOException {
        List<Listed> found = new ArrayList<>();
        collect(fileOf(prefix.substring(0, prefix.length() - 1)), prefix, found);
        if (!Files.isDirectory(root)) {
            throw new NoSuchFileException(root.toString());
        }
        found.sort(Comparator.comparing(Listed::key));
        return found;
    }

    /** The folder is synced, since the caller may build on a blob whose writer has yet to do that. */
    private static void collect(Path folder, String prefix, List<Listed> found) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                collectEntry(entry, prefix + entry.getFileName(), found);
            }
        } catch (NoSuchFileException _) {
            return;
        }
        if (Files.isWritable(folder)) {
            sync(folder);
        }
    }

    private static void collectEntry(Path entry, String key, List<Listed> found) throws IOException {
        BasicFileAttributes attributes;
        try {
            attributes = Files.readAttributes(entry, BasicFileAttributes.class);
        } catch (NoSuchFileException _) {
            return;
        }
        if (!attributes.isDirectory()) {
            found.add(new Listed(key, attributes.size()));
        } else if (!Files.isSymbolicLink(entry)) {
            collect(entry, key + "/", found);
        }
    }

    @Override
    public void delete(Collection<String> keys) throws IOException {
        Set<Path> folders = new TreeSet<>();
        for (String key : keys) {
            Path file = fileOf(key);
            Files.deleteIfExists(file);
            folders.add(folderOf(file));
        }
        for (Path folder : folders) {
            sync(folder);
            removeWhileEmpty(folder);
        }
    }

    /** A link is left alone: it was put there to keep a part of the store on another disk. */
    private void removeWhileEmpty(Path deepest) throws IOException {
        try {
            for (Path folder = deepest;
                    !folder.equals(root) && !Files.isSymbolicLink(folder);
                    folder = folderOf(folder)) {
                Files.deleteIfExists(folder);
            }
        } catch (DirectoryNotEmptyException _) {
            // It has other blobs.
        }
    }

    private static void sync(Path folder) throws IOException {
        try {
            IOUtils.fsync(folder, true);
        } catch (NoSuchFileException _) {
            // It was emptied and removed meanwhile.
        }
    }

    private Path fileOf(String key) {
        Path file = root.resolve(key);
        if (!file.startsWith(root) || file.equals(root) || !file.equals(file.normalize())) {
            throw new IllegalArgumentException("malformed key [" + key + "]");
        }
        return file;
    }

    private static Path folderOf(Path file) {
        return Objects.requireNonNull(file.getParent());
    }

    @Override
    public String toString() {
        return root.toString();
    }
}

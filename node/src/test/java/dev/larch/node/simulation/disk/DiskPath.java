package dev.larch.node.simulation.disk;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.List;

/** A path on a simulated disk. It knows no {@code ..} and no symbolic links, and the working folder is the root. */
record DiskPath(DiskFileSystem getFileSystem, boolean isAbsolute, List<String> names) implements Path {
    static DiskPath parse(DiskFileSystem files, String text) {
        List<String> names = new ArrayList<>(List.of(text.split("/")));
        names.removeIf(String::isEmpty);
        return new DiskPath(files, text.startsWith("/"), names);
    }

    /** Null if there is nothing here. */
    Inode<?> find() {
        return getFileSystem.find(names);
    }

    Inode<?> require() throws NoSuchFileException {
        Inode<?> found = find();
        if (found == null) {
            throw new NoSuchFileException(toString());
        }
        return found;
    }

    StoredFolder parentFolder() throws IOException {
        return getFileSystem.folder(names.subList(0, names.size() - 1));
    }

    private DiskPath part(boolean absolute, int start, int end) {
        return new DiskPath(getFileSystem, absolute, names.subList(start, end));
    }

    @Override
    public Path getRoot() {
        return isAbsolute ? part(true, 0, 0) : null;
    }

    @Override
    public Path getFileName() {
        return names.isEmpty() ? null : getName(names.size() - 1);
    }

    @Override
    public Path getParent() {
        return names.size() > (isAbsolute ? 0 : 1) ? part(isAbsolute, 0, names.size() - 1) : null;
    }

    @Override
    public int getNameCount() {
        return names.size();
    }

    @Override
    public Path getName(int index) {
        return subpath(index, index + 1);
    }

    @Override
    public Path subpath(int start, int end) {
        return part(false, start, end);
    }

    @Override
    public boolean startsWith(Path other) {
        return other.getNameCount() <= names.size() && other.equals(part(isAbsolute, 0, other.getNameCount()));
    }

    @Override
    public boolean endsWith(Path other) {
        int start = names.size() - other.getNameCount();
        return other.isAbsolute() ? equals(other) : start >= 0 && other.equals(subpath(start, names.size()));
    }

    @Override
    public Path normalize() {
        return this;
    }

    @Override
    public Path resolve(Path other) {
        if (other.isAbsolute()) {
            return other;
        }
        List<String> joined = new ArrayList<>(names);
        joined.addAll(((DiskPath) other).names);
        return new DiskPath(getFileSystem, isAbsolute, joined);
    }

    @Override
    public Path relativize(Path other) {
        if (!other.startsWith(this)) {
            throw DiskProvider.unsupported("paths that lead upwards");
        }
        return other.subpath(names.size(), other.getNameCount());
    }

    @Override
    public Path toAbsolutePath() {
        return isAbsolute ? this : part(true, 0, names.size());
    }

    @Override
    public Path toRealPath(LinkOption... options) throws IOException {
        require();
        return toAbsolutePath();
    }

    /** Only for asking about the file. It cannot be opened, since no real file has its name. */
    @Override
    public File toFile() {
        return new File("\0" + this) {
            @Override
            public String[] list() {
                return find() instanceof StoredFolder folder ? folder.names().toArray(String[]::new) : null;
            }

            @Override
            public long length() {
                return find() instanceof StoredFile file ? file.size() : 0;
            }

            @Override
            public long getTotalSpace() {
                return DiskStore.BYTES;
            }

            @Override
            public long getUsableSpace() {
                return DiskStore.BYTES;
            }
        };
    }

    @Override
    public URI toUri() {
        throw DiskProvider.unsupported("URIs");
    }

    @Override
    public WatchKey register(WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
        throw DiskProvider.unsupported("watches");
    }

    @Override
    public int compareTo(Path other) {
        return toString().compareTo(other.toString());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof DiskPath path
                && path.getFileSystem == getFileSystem
                && path.isAbsolute == isAbsolute
                && path.names.equals(names);
    }

    /** It leaves the file system out, whose hash differs from one run to the next. */
    @Override
    public int hashCode() {
        return names.hashCode();
    }

    @Override
    public String toString() {
        return (isAbsolute ? "/" : "") + String.join("/", names);
    }
}

package dev.larch.node.simulation.disk;

import java.io.IOException;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Set;

/** A simulated disk as one process sees it. */
final class DiskFileSystem extends FileSystem {
    private StoredFolder root;
    private SimulatedDisk.User user;

    DiskFileSystem(StoredFolder root, SimulatedDisk.User user) {
        this.root = root;
        this.user = user;
    }

    SimulatedDisk.User user() {
        if (!isOpen()) {
            throw new ClosedFileSystemException();
        }
        return user;
    }

    /** Null if there is nothing at the path. */
    Inode<?> find(List<String> names) {
        if (!isOpen()) {
            throw new ClosedFileSystemException();
        }
        Inode<?> found = root;
        for (String name : names) {
            found = found instanceof StoredFolder folder ? folder.get(name) : null;
        }
        return found;
    }

    StoredFolder folder(List<String> names) throws IOException {
        if (find(names) instanceof StoredFolder folder) {
            return folder;
        }
        throw new NoSuchFileException("/" + String.join("/", names));
    }

    /** A path that a dead process left in a static field must not keep its disk or its node on the heap. */
    @Override
    public void close() {
        root = null;
        user = null;
    }

    @Override
    public boolean isOpen() {
        return root != null;
    }

    @Override
    public FileSystemProvider provider() {
        return DiskProvider.INSTANCE;
    }

    @Override
    public Path getPath(String first, String... more) {
        return DiskPath.parse(this, more.length == 0 ? first : first + "/" + String.join("/", more));
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of(getPath("/"));
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return List.of(DiskStore.INSTANCE);
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return Set.of("basic");
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
        throw DiskProvider.unsupported("path patterns");
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        throw DiskProvider.unsupported("owners");
    }

    @Override
    public WatchService newWatchService() {
        throw DiskProvider.unsupported("watches");
    }
}

package dev.larch.node.simulation.disk;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The operations of {@link Files} on simulated disks. */
final class DiskProvider extends FileSystemProvider {
    static final DiskProvider INSTANCE = new DiskProvider();

    private DiskProvider() {}

    private record Attributes(boolean isDirectory, long size) implements BasicFileAttributes {
        @Override
        public FileTime lastModifiedTime() {
            return FileTime.fromMillis(0);
        }

        @Override
        public FileTime lastAccessTime() {
            return lastModifiedTime();
        }

        @Override
        public FileTime creationTime() {
            return lastModifiedTime();
        }

        @Override
        public boolean isRegularFile() {
            return !isDirectory;
        }

        @Override
        public boolean isSymbolicLink() {
            return false;
        }

        @Override
        public boolean isOther() {
            return false;
        }

        @Override
        public Object fileKey() {
            return null;
        }
    }

    private record Listing(List<Path> entries) implements DirectoryStream<Path> {
        @Override
        public Iterator<Path> iterator() {
            return entries.iterator();
        }

        @Override
        public void close() {}
    }

    static UnsupportedOperationException unsupported(String what) {
        return new UnsupportedOperationException("the simulated disk has no " + what);
    }

    private static DiskPath own(Path path) {
        return (DiskPath) path;
    }

    private static void change(StoredFolder folder, DiskPath from, DiskPath to, Inode<?> inode) {
        (from == null ? to : from).getFileSystem().user().beforeOperation();
        folder.change(new StoredFolder.Change(
                from == null ? null : from.names().getLast(),
                to == null ? null : to.names().getLast(),
                inode));
    }

    private static Inode<?> create(DiskPath path, Inode<?> inode) throws IOException {
        if (path.find() != null) {
            throw new FileAlreadyExistsException(path.toString());
        }
        change(path.parentFolder(), null, path, inode);
        return inode;
    }

    @Override
    public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        DiskPath file = own(path);
        boolean appends = options.contains(StandardOpenOption.APPEND);
        boolean writes = appends || options.contains(StandardOpenOption.WRITE);
        boolean creates = options.contains(StandardOpenOption.CREATE_NEW)
                || (options.contains(StandardOpenOption.CREATE) && file.find() == null);
        Inode<?> inode = writes && creates ? create(file, new StoredFile()) : file.require();
        FileChannel channel = new DiskChannel(file.getFileSystem(), inode);
        if (writes && options.contains(StandardOpenOption.TRUNCATE_EXISTING)) {
            channel.truncate(0);
        }
        return appends ? channel.position(channel.size()) : channel;
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        return newFileChannel(path, options, attributes);
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path folder, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        List<Path> entries = new ArrayList<>();
        for (String name :
                own(folder).getFileSystem().folder(own(folder).names()).names()) {
            Path entry = folder.resolve(name);
            if (filter.accept(entry)) {
                entries.add(entry);
            }
        }
        return new Listing(entries);
    }

    @Override
    public void createDirectory(Path folder, FileAttribute<?>... attributes) throws IOException {
        create(own(folder), new StoredFolder());
    }

    @Override
    public void createLink(Path link, Path existing) throws IOException {
        create(own(link), own(existing).require());
    }

    @Override
    public void delete(Path path) throws IOException {
        Inode<?> inode = own(path).require();
        if (inode instanceof StoredFolder folder && !folder.names().isEmpty()) {
            throw new DirectoryNotEmptyException(path.toString());
        }
        change(own(path).parentFolder(), own(path), null, inode);
    }

    @Override
    public void copy(Path source, Path target, CopyOption... options) throws IOException {
        requireVacant(target, options);
        Files.write(target, Files.readAllBytes(source));
    }

    /** From one folder to another it is two changes, and each needs the sync of its own folder. */
    @Override
    public void move(Path source, Path target, CopyOption... options) throws IOException {
        Inode<?> inode = own(source).require();
        requireVacant(target, options);
        StoredFolder from = own(source).parentFolder();
        StoredFolder to = own(target).parentFolder();
        if (from == to) {
            change(from, own(source), own(target), inode);
        } else {
            change(to, null, own(target), inode);
            from.change(new StoredFolder.Change(own(source).names().getLast(), null, inode));
        }
    }

    private void requireVacant(Path target, CopyOption... options) throws FileAlreadyExistsException {
        List<CopyOption> given = List.of(options);
        if (exists(target)
                && !given.contains(StandardCopyOption.REPLACE_EXISTING)
                && !given.contains(StandardCopyOption.ATOMIC_MOVE)) {
            throw new FileAlreadyExistsException(target.toString());
        }
    }

    @Override
    public boolean exists(Path path, LinkOption... options) {
        return own(path).find() != null;
    }

    @Override
    public void checkAccess(Path path, AccessMode... modes) throws IOException {
        own(path).require();
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        Inode<?> inode = own(path).require();
        return type.cast(
                inode instanceof StoredFile file ? new Attributes(false, file.size()) : new Attributes(true, 0));
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributesIfExists(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        return exists(path) ? readAttributes(path, type) : null;
    }

    @Override
    public boolean isSameFile(Path first, Path second) throws IOException {
        return own(first).require() == own(second).require();
    }

    @Override
    public boolean isHidden(Path path) {
        return false;
    }

    @Override
    public FileStore getFileStore(Path path) throws IOException {
        checkAccess(path);
        return DiskStore.INSTANCE;
    }

    @Override
    public String getScheme() {
        return "simulated";
    }

    @Override
    public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
        return null;
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) {
        throw unsupported("attributes by name");
    }

    @Override
    public void setAttribute(Path path, String attribute, Object value, LinkOption... options) {
        throw unsupported("attributes by name");
    }

    @Override
    public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
        throw unsupported("URIs");
    }

    @Override
    public FileSystem getFileSystem(URI uri) {
        throw unsupported("URIs");
    }

    @Override
    public Path getPath(URI uri) {
        throw unsupported("URIs");
    }
}

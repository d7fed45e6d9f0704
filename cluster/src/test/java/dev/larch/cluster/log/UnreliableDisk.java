package dev.larch.cluster.log;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.tests.mockfile.FilterFileChannel;
import org.apache.lucene.tests.mockfile.FilterFileSystemProvider;

/** A file system that can fill up, fail its syncs, and show what a power cut would leave: only what was synced. */
public final class UnreliableDisk extends FilterFileSystemProvider {
    private final Path realRoot;
    private final Map<Path, Inode> inodes = new HashMap<>();
    private final AtomicLong freeBytes = new AtomicLong(Long.MAX_VALUE);
    private volatile boolean syncsFail;

    /** A file's synced bytes, or a folder's synced listing. */
    private static final class Inode {
        boolean folder;
        byte[] bytes = new byte[0];
        Map<String, Inode> children = Map.of();
    }

    public UnreliableDisk(Path realRoot) {
        super("unreliable://", realRoot.getFileSystem());
        this.realRoot = realRoot;
    }

    public Path root() {
        return wrapPath(realRoot);
    }

    public void leaveFree(long bytes) {
        freeBytes.set(bytes);
    }

    public void failSyncs() {
        syncsFail = true;
    }

    /** Writes what has been synced to another folder. */
    public synchronized Path cutPower(Path target) throws IOException {
        restore(inode(realRoot), target);
        return target;
    }

    private static void restore(Inode inode, Path target) throws IOException {
        if (!inode.folder) {
            Files.write(target, inode.bytes);
            return;
        }
        Files.createDirectories(target);
        for (Map.Entry<String, Inode> child : inode.children.entrySet()) {
            restore(child.getValue(), target.resolve(child.getKey()));
        }
    }

    /** Takes everything that is there now as synced. */
    public synchronized UnreliableDisk syncAll() throws IOException {
        try (Stream<Path> paths = Files.walk(realRoot)) {
            for (Path path : paths.toList()) {
                sync(path);
            }
        }
        return this;
    }

    private Inode inode(Path real) {
        Inode inode = inodes.computeIfAbsent(real, _ -> new Inode());
        inode.folder |= Files.isDirectory(real);
        return inode;
    }

    private synchronized void sync(Path real) throws IOException {
        if (syncsFail) {
            throw new IOException("Input/output error");
        }
        if (!real.startsWith(realRoot)) {
            return;
        }
        Inode inode = inode(real);
        if (inode.folder) {
            try (Stream<Path> listing = Files.list(real)) {
                inode.children = listing.collect(
                        Collectors.toMap(path -> path.getFileName().toString(), this::inode));
            }
        } else {
            inode.bytes = Files.readAllBytes(real);
        }
    }

    /** How many of the bytes fit; it throws if none does. */
    private int take(int wanted) throws IOException {
        long free = freeBytes.getAndUpdate(before -> Math.max(0, before - wanted));
        if (free == 0 && wanted > 0) {
            throw new IOException("No space left on device");
        }
        return (int) Math.min(free, wanted);
    }

    @Override
    public synchronized void delete(Path path) throws IOException {
        super.delete(path);
        inodes.remove(toDelegate(path));
    }

    @Override
    public synchronized void move(Path source, Path target, CopyOption... options) throws IOException {
        Inode moved = inode(toDelegate(source));
        super.move(source, target, options);
        inodes.remove(toDelegate(source));
        inodes.put(toDelegate(target), moved);
    }

    @Override
    public OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
        return new FilterOutputStream(super.newOutputStream(path, options)) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int done = 0; done < length; ) {
                    int fitting = take(length - done);
                    out.write(bytes, offset + done, fitting);
                    done += fitting;
                }
            }
        };
    }

    @Override
    public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        return new FilterFileChannel(super.newFileChannel(path, options, attributes)) {
            @Override
            public int write(ByteBuffer bytes, long position) throws IOException {
                return super.write(bytes.limit(bytes.position() + take(bytes.remaining())), position);
            }

            @Override
            public void force(boolean metadata) throws IOException {
                sync(toDelegate(path));
            }
        };
    }
}

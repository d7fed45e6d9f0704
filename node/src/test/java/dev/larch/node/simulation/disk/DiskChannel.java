package dev.larch.node.simulation.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/** An open file, or a folder that is opened to be synced. */
final class DiskChannel extends FileChannel {
    private final DiskFileSystem files;
    private final Inode<?> inode;
    private long position;

    DiskChannel(DiskFileSystem files, Inode<?> inode) {
        this.files = files;
        this.inode = inode;
    }

    private StoredFile file() throws IOException {
        requireOpen();
        if (inode instanceof StoredFile file) {
            return file;
        }
        throw new IOException("it is a folder");
    }

    private void requireOpen() throws ClosedChannelException {
        if (!isOpen()) {
            throw new ClosedChannelException();
        }
    }

    @Override
    public int read(ByteBuffer target, long offset) throws IOException {
        return file().read(offset, target);
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        int count = read(target, position);
        position += Math.max(0, count);
        return count;
    }

    @Override
    public int write(ByteBuffer source, long offset) throws IOException {
        StoredFile file = file();
        files.user().beforeOperation();
        byte[] bytes = new byte[source.remaining()];
        source.get(bytes);
        file.change(new StoredFile.Write(Math.toIntExact(offset), bytes));
        return bytes.length;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        int count = write(source, position);
        position += count;
        return count;
    }

    @Override
    public FileChannel truncate(long size) throws IOException {
        if (size < size()) {
            files.user().beforeOperation();
            file().change(new StoredFile.Truncation((int) size));
        }
        position = Math.min(position, size);
        return this;
    }

    @Override
    public void force(boolean withMetadata) throws IOException {
        requireOpen();
        files.user().beforeOperation();
        long mark = inode.changesSoFar();
        files.user().awaitSync();
        inode.sync(mark);
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public FileChannel position(long offset) {
        position = offset;
        return this;
    }

    @Override
    public long size() throws IOException {
        return file().size();
    }

    /** One process at a time has the disk, so it gets every lock. */
    @Override
    public FileLock tryLock(long offset, long size, boolean shared) {
        return new FileLock(this, offset, size, shared) {
            @Override
            public boolean isValid() {
                return isOpen();
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public FileLock lock(long offset, long size, boolean shared) {
        return tryLock(offset, size, shared);
    }

    @Override
    protected void implCloseChannel() {}

    @Override
    public long read(ByteBuffer[] targets, int offset, int length) {
        throw DiskProvider.unsupported("scattered reads");
    }

    @Override
    public long write(ByteBuffer[] sources, int offset, int length) {
        throw DiskProvider.unsupported("gathered writes");
    }

    @Override
    public long transferTo(long offset, long count, WritableByteChannel target) {
        throw DiskProvider.unsupported("transfers");
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long offset, long count) {
        throw DiskProvider.unsupported("transfers");
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long offset, long size) {
        throw DiskProvider.unsupported("mapped files");
    }
}

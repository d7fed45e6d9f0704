package dev.larch.index.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.store.ByteBuffersDataInput;
import org.apache.lucene.store.ByteBuffersIndexInput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.FlushInfo;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.OutputStreamIndexOutput;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the small parts of a new segment off the disk. Lucene writes a dozen files for each, packs them into one and
 * deletes them, and for a refresh of a few documents that is most of the work. The packed file, and any part that grows
 * large or is synced, goes to disk as usual.
 */
public final class ScratchFilesInMemory extends FilterDirectory {
    static final int MAX_BYTES = 64 * 1024;

    private static final long SMALL_SEGMENT_BYTES = 4L << 20;
    private static final int BUFFER_BYTES = 8 * 1024;
    private static final Set<String> LASTING_EXTENSIONS = Set.of("cfs", "cfe", "si", "liv");

    private final Map<String, byte[]> held = new ConcurrentHashMap<>();
    private final AtomicLong temporaryFiles = new AtomicLong();

    public ScratchFilesInMemory(Directory disk) {
        super(disk);
    }

    @Override
    public IndexOutput createOutput(String name, IOContext context) throws IOException {
        String extension = IndexFileNames.getExtension(name);
        FlushInfo flush = context.flushInfo();
        boolean large = context.context() == IOContext.Context.MERGE
                || (flush != null && flush.estimatedSegmentSize() > SMALL_SEGMENT_BYTES);
        if (large || extension == null || LASTING_EXTENSIONS.contains(extension)) {
            return in.createOutput(name, context);
        }
        return new OutputStreamIndexOutput(name, name, new SpillingStream(name, context), BUFFER_BYTES);
    }

    @Override
    public IndexOutput createTempOutput(String prefix, String suffix, IOContext context) throws IOException {
        return createOutput(getTempFileName(prefix, suffix, temporaryFiles.getAndIncrement()), context);
    }

    /** Only the disk's directory can link a file. */
    @Override
    public void copyFrom(Directory from, String source, String destination, IOContext context) throws IOException {
        in.copyFrom(from, source, destination, context);
    }

    @Override
    public IndexInput openInput(String name, IOContext context) throws IOException {
        byte[] bytes = held.get(name);
        if (bytes == null) {
            return in.openInput(name, context);
        }
        ByteBuffer content = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        return new ByteBuffersIndexInput(new ByteBuffersDataInput(List.of(content)), name);
    }

    @Override
    public long fileLength(String name) throws IOException {
        byte[] bytes = held.get(name);
        return bytes == null ? in.fileLength(name) : bytes.length;
    }

    @Override
    public String[] listAll() throws IOException {
        SortedSet<String> names = new TreeSet<>(held.keySet());
        names.addAll(Arrays.asList(in.listAll()));
        return names.toArray(String[]::new);
    }

    @Override
    public synchronized void deleteFile(String name) throws IOException {
        if (held.remove(name) == null) {
            in.deleteFile(name);
        }
    }

    @Override
    public void sync(Collection<String> names) throws IOException {
        for (String name : names) {
            moveToDisk(name);
        }
        in.sync(names);
    }

    @Override
    public void rename(String source, String destination) throws IOException {
        moveToDisk(source);
        in.rename(source, destination);
    }

    private synchronized void moveToDisk(String name) throws IOException {
        byte[] bytes = held.get(name);
        if (bytes != null) {
            try (IndexOutput file = in.createOutput(name, IOContext.DEFAULT)) {
                file.writeBytes(bytes, bytes.length);
            }
            held.remove(name);
        }
    }

    private final class SpillingStream extends OutputStream {
        private final String name;
        private final IOContext context;
        private byte[] bytes = BytesRef.EMPTY_BYTES;
        private int length;
        private @Nullable IndexOutput file;
        private boolean closed;

        SpillingStream(String name, IOContext context) {
            this.name = name;
            this.context = context;
            held.put(name, bytes);
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] more, int offset, int count) throws IOException {
            if (file == null && count > MAX_BYTES - length) {
                file = in.createOutput(name, context);
                held.remove(name);
                file.writeBytes(bytes, length);
                bytes = BytesRef.EMPTY_BYTES;
            }
            if (file != null) {
                file.writeBytes(more, offset, count);
            } else {
                bytes = ArrayUtil.grow(bytes, length + count);
                System.arraycopy(more, offset, bytes, length, count);
                length += count;
            }
        }

        @Override
        public void close() throws IOException {
            if (file != null) {
                file.close();
            } else if (!closed) {
                held.replace(name, Arrays.copyOf(bytes, length));
            }
            closed = true;
        }
    }
}

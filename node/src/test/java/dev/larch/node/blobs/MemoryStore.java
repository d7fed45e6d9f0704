package dev.larch.node.blobs;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** Blobs on the heap. Views of one store share them, and each can stall or fail its user between any two steps. */
public final class MemoryStore implements BlobStore {
    private final Map<String, byte[]> blobs;
    private final Runnable beforeStep;

    public MemoryStore() {
        this(new ConcurrentSkipListMap<>(), () -> {});
    }

    private MemoryStore(Map<String, byte[]> blobs, Runnable beforeStep) {
        this.blobs = blobs;
        this.beforeStep = beforeStep;
    }

    /** The same blobs, for a user before each of whose steps the action runs. */
    public MemoryStore view(Runnable action) {
        return new MemoryStore(blobs, action);
    }

    @Override
    public InputStream get(String key) throws IOException {
        beforeStep.run();
        byte[] blob = blobs.get(key);
        if (blob == null) {
            throw new NoSuchFileException(key);
        }
        return new ByteArrayInputStream(blob);
    }

    @Override
    public void put(String key, InputStream content, long length) throws IOException {
        byte[] blob = content.readNBytes(Math.toIntExact(length));
        if (blob.length < length) {
            throw new EOFException(key);
        }
        beforeStep.run();
        blobs.put(key, blob);
    }

    @Override
    public boolean putIfAbsent(String key, byte[] content) {
        beforeStep.run();
        return blobs.putIfAbsent(key, content.clone()) == null;
    }

    @Override
    public List<Listed> list(String prefix) {
        beforeStep.run();
        return blobs.entrySet().stream()
                .filter(blob -> blob.getKey().startsWith(prefix))
                .map(blob -> new Listed(blob.getKey(), blob.getValue().length))
                .toList();
    }

    @Override
    public void delete(Collection<String> keys) {
        for (String key : keys) {
            beforeStep.run();
            blobs.remove(key);
        }
    }
}

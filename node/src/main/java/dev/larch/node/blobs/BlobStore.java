package dev.larch.node.blobs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.List;

/**
 * Named runs of bytes in a place that several nodes share. It asks for no more than an object store gives: there is no
 * rename and no lock. A key is a path such as {@code blobs/a/b}. What a call has changed is durable when it returns, and
 * every later call on any node sees it. Thread-safe.
 */
public interface BlobStore {
    /** A key and the length of its blob. */
    record Listed(String key, long length) {}

    /**
     * The caller closes the stream.
     *
     * @throws NoSuchFileException if there is no such blob
     */
    InputStream get(String key) throws IOException;

    /**
     * Stores that many bytes of the stream, which stays open. Nobody sees a part of the blob: if the stream fails or ends
     * early, the key has what it had. A crash may leave a draft, whose key is this one with {@code .draft-} and more added.
     */
    void put(String key, InputStream content, long length) throws IOException;

    /** Returns false, and changes nothing, if the key is taken. Of several callers at once exactly one succeeds. */
    boolean putIfAbsent(String key, byte[] content) throws IOException;

    /**
     * The blobs below a prefix that ends in a slash, at any depth, in the order of their keys.
     *
     * @throws NoSuchFileException if the store itself is missing, which must not pass for its being empty
     */
    List<Listed> list(String prefix) throws IOException;

    /** A key that has no blob is no error. After a failure any of the blobs may be gone. */
    void delete(Collection<String> keys) throws IOException;
}

package dev.larch.index.mapping;

import java.util.Map;

/** Extracts the text of a file for the type {@code attachment}. A plugin provides it through {@link ServiceLoader}. */
public interface AttachmentReader {
    /**
     * Returns what the file has of {@code content}, {@code title}, {@code author}, {@code keywords}, {@code date} (in
     * ISO form), {@code content_type}, {@code content_length} and {@code language}. The content is cut off after
     * {@code maxChars} characters unless that is negative. Called from many threads; a damaged file gives a 400.
     */
    Map<String, Object> read(byte[] content, int maxChars);
}

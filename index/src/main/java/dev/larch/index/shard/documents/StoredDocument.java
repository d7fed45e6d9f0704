package dev.larch.index.shard.documents;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of a document.
 *
 * @param source null if it is disabled in the mapping or was not asked for
 * @param fields the raw values of other stored fields: String, byte[], Integer, Long, Float or Double
 */
@SuppressWarnings("ArrayRecordComponent")
public record StoredDocument(
        String type, String id, @Nullable String routing, byte @Nullable [] source, Map<String, List<Object>> fields) {}

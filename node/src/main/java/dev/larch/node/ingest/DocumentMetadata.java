package dev.larch.node.ingest;

import dev.larch.common.json.JsonObject;
import dev.larch.node.ingest.document.IngestDocument;
import java.util.List;

/** Parts the fields of a document in a pipeline into its metadata and its source. */
final class DocumentMetadata {
    static final List<String> NAMES = List.of(
            "_index", "_type", "_id", "_routing", "_version", "_version_type", "_if_seq_no", "_if_primary_term");

    private DocumentMetadata() {}

    static JsonObject of(IngestDocument document) {
        JsonObject.Builder metadata = JsonObject.builder();
        NAMES.forEach(name -> metadata.putIfPresent(name, document.fields().get(name)));
        return metadata.build();
    }

    static JsonObject sourceOf(IngestDocument document) {
        JsonObject.Builder source = JsonObject.builder();
        document.fields().forEach((name, value) -> {
            if (name == null || !NAMES.contains(name)) {
                source.put(String.valueOf(name), value);
            }
        });
        return source.build();
    }
}

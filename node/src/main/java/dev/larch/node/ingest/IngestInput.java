package dev.larch.node.ingest;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonText;
import dev.larch.node.ingest.document.IngestDocument;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A document as pipelines take it and give it back.
 *
 * @param versionType as in the REST API, such as {@code external}
 */
public record IngestInput(
        String index,
        String type,
        @Nullable String id,
        @Nullable String routing,
        @Nullable Long version,
        @Nullable String versionType,
        @Nullable Long ifSeqNo,
        @Nullable Long ifPrimaryTerm,
        byte[] source) {

    IngestDocument open(Instant now) {
        Map<String, @Nullable Object> fields = JsonText.parseToJava(source);
        for (String name : DocumentMetadata.NAMES) {
            if (fields.containsKey(name)) {
                throw ErrorCode.MAPPER_PARSING.error(
                        "Field [" + name + "] is a metadata field and cannot be added inside a"
                                + " document. Use the index API request parameters.");
            }
        }
        fields.put("_index", index);
        fields.put("_type", type);
        fields.put("_id", id);
        putIfPresent(fields, "_routing", routing);
        putIfPresent(fields, "_version", version);
        putIfPresent(fields, "_version_type", versionType);
        putIfPresent(fields, "_if_seq_no", ifSeqNo);
        putIfPresent(fields, "_if_primary_term", ifPrimaryTerm);
        return new IngestDocument(fields, now);
    }

    static IngestInput of(IngestDocument document) {
        JsonFields metadata = DocumentMetadata.of(document).fields("document");
        String index = metadata.string("_index");
        if (index == null) {
            throw LarchException.illegalArgument("the pipeline left the document without an [_index]");
        }
        return new IngestInput(
                index,
                metadata.string("_type", "_doc"),
                metadata.string("_id"),
                metadata.string("_routing"),
                metadata.longValue("_version"),
                metadata.string("_version_type"),
                metadata.longValue("_if_seq_no"),
                metadata.longValue("_if_primary_term"),
                JsonText.bytes(DocumentMetadata.sourceOf(document)));
    }

    private static void putIfPresent(Map<String, @Nullable Object> fields, String name, @Nullable Object value) {
        if (value != null) {
            fields.put(name, value);
        }
    }
}

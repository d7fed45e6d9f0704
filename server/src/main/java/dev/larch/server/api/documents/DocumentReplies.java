package dev.larch.server.api.documents;

import dev.larch.cluster.shards.CopyFailure;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.read.GetResult;
import dev.larch.node.documents.write.BulkItem;
import dev.larch.node.documents.write.BulkOutcome;
import dev.larch.node.documents.write.CopyTally;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.server.rest.Conventions;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Prints the results of reads and writes. */
record DocumentReplies(Conventions.ReplyStyle style) {
    void writeDocument(JsonWriter out, GetResult result) {
        writeAddress(out.beginObject(), result.index(), result.type(), result.id());
        LarchException failure = result.failure();
        DocumentVersion numbers = result.numbers();
        if (failure != null) {
            out.field("error", ErrorJson.describeWithRootCause(failure));
        } else {
            if (numbers != null) {
                out.field("_version", numbers.version());
            }
            writeContent(out, result);
        }
        out.endObject();
    }

    private void writeContent(JsonWriter out, GetResult result) {
        DocumentVersion numbers = result.numbers();
        if (numbers != null) {
            writeSequence(out, numbers.seqNo(), numbers.primaryTerm());
        }
        out.members(result.metadata()).field("found", result.found());
        byte[] source = result.source();
        if (source != null) {
            out.rawField("_source", source);
        }
        if (!result.fields().isEmpty()) {
            out.field("fields", result.fields());
        }
    }

    void writeResult(JsonWriter out, BulkItem item) {
        writeAddress(out.beginObject(), item.index(), item.type(), item.id());
        writeOutcome(out, item, true);
        out.endObject();
    }

    /** Some shippers look for {@code "errors":false} near the start, so the order of the keys matters. */
    void writeBulk(JsonWriter out, long tookMillis, BulkOutcome outcome) {
        List<BulkItem> items = outcome.items();
        boolean errors = false;
        for (BulkItem item : items) {
            errors |= item.failure() != null;
        }
        out.beginObject().field("took", tookMillis).field("errors", errors);
        out.fieldIfPresent("ingest_took", outcome.ingestMillis()).beginArray("items");
        int start = 0;
        while (start < items.size()) {
            int end = start + 1;
            while (end < items.size() && areAlike(items.get(start), items.get(end))) {
                end++;
            }
            if (end - start > 1) {
                writeAlike(out, items.subList(start, end));
            } else {
                writeItem(out, items.get(start));
            }
            start = end;
        }
        out.endArray().endObject();
    }

    /** Whether two items are plain successes that differ in no more than their ids and numbers. */
    private static boolean areAlike(BulkItem first, BulkItem second) {
        return first.failure() == null
                && first.document() == null
                && second.document() == null
                && first.result().outcome() == second.result().outcome()
                && first.action() == second.action()
                && first.index().equals(second.index())
                && Objects.equals(first.type(), second.type())
                && first.copies().equals(second.copies());
    }

    /** Most of such an item's text is the same for all, and is encoded once. */
    private void writeAlike(JsonWriter out, List<BulkItem> items) {
        BulkItem first = items.getFirst();
        byte[] index = JsonText.bytes(members -> writeIndex(members, first.index(), first.type()));
        byte[] effect = JsonText.bytes(members -> writeEffect(members, first, false));
        for (BulkItem item : items) {
            WriteResult result = item.result();
            out.beginObject().beginObject(first.action().apiName());
            out.rawMembers(index).field("_id", item.id()).field("_version", result.version());
            writeSequence(out.rawMembers(effect), result.seqNo(), result.primaryTerm());
            out.field("status", item.status()).endObject().endObject();
        }
    }

    private void writeItem(JsonWriter out, BulkItem item) {
        out.beginObject().beginObject(item.action().apiName());
        writeAddress(out, item.index(), item.type(), item.id());
        LarchException failure = item.failure();
        if (failure == null) {
            writeOutcome(out, item, false);
        }
        out.field("status", item.status());
        if (failure != null) {
            out.field("error", ErrorJson.describe(failure));
        }
        out.endObject().endObject();
    }

    private void writeAddress(JsonWriter out, String index, @Nullable String type, @Nullable String id) {
        writeIndex(out, index, type);
        out.field("_id", id);
    }

    private void writeIndex(JsonWriter out, String index, @Nullable String type) {
        out.field("_index", index);
        if (style != Conventions.ReplyStyle.TYPELESS) {
            out.field("_type", type);
        }
    }

    private void writeOutcome(JsonWriter out, BulkItem item, boolean alone) {
        WriteResult result = item.result();
        out.field("_version", result.version());
        writeEffect(out, item, alone);
        writeSequence(out, result.seqNo(), result.primaryTerm());
        GetResult document = item.document();
        if (document != null) {
            writeContent(out.beginObject("get"), document);
            out.endObject();
        }
    }

    private void writeEffect(JsonWriter out, BulkItem item, boolean alone) {
        WriteResult result = item.result();
        CopyTally copies = item.copies();
        if (style != Conventions.ReplyStyle.FLAGS) {
            out.field("result", nameOf(result.outcome()));
            if (copies.forcedRefresh()) {
                out.field("forced_refresh", true);
            }
        } else if (item.action() == WriteAction.DELETE) {
            out.field("found", result.outcome() == WriteOutcome.DELETED);
        } else if (alone && item.action() != WriteAction.UPDATE) {
            out.field("created", result.outcome() == WriteOutcome.CREATED);
        }
        out.beginObject("_shards").field("total", copies.total()).field("successful", copies.successful());
        out.field("failed", copies.failures().size());
        if (!copies.failures().isEmpty()) {
            out.field(
                    "failures",
                    copies.failures().stream().map(CopyFailure::toWriteJson).toList());
        }
        out.endObject();
    }

    private void writeSequence(JsonWriter out, long seqNo, long primaryTerm) {
        if (seqNo >= 0 && style != Conventions.ReplyStyle.FLAGS) {
            out.field("_seq_no", seqNo).field("_primary_term", primaryTerm);
        }
    }

    private static String nameOf(WriteOutcome outcome) {
        return switch (outcome) {
            case CREATED -> "created";
            case UPDATED -> "updated";
            case DELETED -> "deleted";
            case NOT_FOUND -> "not_found";
            case NOOP -> "noop";
            case FAILED -> "failed";
        };
    }
}

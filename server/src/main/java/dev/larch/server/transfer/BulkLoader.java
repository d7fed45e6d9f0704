package dev.larch.server.transfer;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import dev.larch.server.transfer.input.InputRow;
import dev.larch.server.transfer.input.JsonDocuments;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Sends documents to an index in bulk requests, and counts what becomes of them. */
final class BulkLoader {
    private static final int BATCH_BYTES = 4 << 20;
    private static final int BATCH_DOCUMENTS = 5_000;
    private static final int CONTENT_TOO_LARGE = 413;

    /** The server has already waited a minute for the shard each time. */
    private static final int MAX_TRIES_OF_A_LOST_SHARD = 3;

    private final ServerClient client;
    private final String path;
    private final RejectsFile rejects;
    private final LongConsumer afterBatch;
    private final List<InputRow.Loadable> batch = new ArrayList<>();
    private long batchBytes;
    private long loaded;
    private long replaced;
    private long dropped;

    BulkLoader(
            ServerClient client,
            String indexPath,
            @Nullable String pipeline,
            RejectsFile rejects,
            LongConsumer afterBatch) {
        this.client = client;
        this.path = indexPath + "/_bulk?filter_path=items.*.status,items.*.result,items.*.error"
                + (pipeline == null ? "" : "&pipeline=" + ServerClient.encode(pipeline));
        this.rejects = rejects;
        this.afterBatch = afterBatch;
    }

    void add(InputRow.Loadable document) {
        int idBytes = document.id() == null ? 1 : document.id().getBytes(StandardCharsets.UTF_8).length;
        if (idBytes == 0 || idBytes > 512) {
            // The server would refuse the whole request for it.
            reject(document, "an id must have from 1 to 512 bytes");
            return;
        }
        if (batchBytes + document.source().length > BATCH_BYTES || batch.size() == BATCH_DOCUMENTS) {
            flush();
        }
        batch.add(document);
        batchBytes += document.source().length;
    }

    void flush() {
        List<InputRow.Loadable> pending = List.copyOf(batch);
        for (int tries = 1; !pending.isEmpty(); tries++) {
            pending = send(pending, tries);
            if (!pending.isEmpty()) {
                ServerClient.backOff(tries);
            }
        }
        batch.clear();
        batchBytes = 0;
        afterBatch.accept(loaded);
    }

    /** Returns the documents that the server was too busy for. */
    private List<InputRow.Loadable> send(List<InputRow.Loadable> documents, int tries) {
        ServerClient.Answer answer = post(documents);
        if (answer.status() == CONTENT_TOO_LARGE && documents.size() == 1) {
            reject(documents.getFirst(), "the document is larger than the server takes");
            return List.of();
        }
        List<Json> items = itemsOf(answer, documents);
        List<InputRow.Loadable> again = new ArrayList<>();
        for (int index = 0; index < documents.size(); index++) {
            JsonFields item = items.get(index).asObject("item").object("index").fields("item");
            JsonObject error = item.object("error");
            if (error == null) {
                String result = item.string("result", "");
                dropped += result.equals("noop") ? 1 : 0;
                loaded += result.equals("noop") ? 0 : 1;
                replaced += result.equals("updated") ? 1 : 0;
            } else if (isWorthRetrying(documents.get(index), item.integer("status", 0), tries)) {
                again.add(documents.get(index));
            } else {
                reject(documents.get(index), ServerClient.reasonOf(error));
            }
        }
        return again;
    }

    /** Only documents with ids can be sent twice without being loaded twice. */
    private ServerClient.Answer post(List<InputRow.Loadable> documents) {
        try {
            return documents.stream().allMatch(document -> document.id() != null)
                    ? client.sendRepeatable("POST", path, body(documents))
                    : client.send("POST", path, body(documents));
        } catch (LarchException failure) {
            throw unconfirmed(documents, failure.reason());
        }
    }

    private static List<Json> itemsOf(ServerClient.Answer answer, List<InputRow.Loadable> documents) {
        List<Json> items;
        try {
            items = JsonText.parseObject(answer.requireSuccess()).fields("bulk").list("items");
        } catch (LarchException failure) {
            throw unconfirmed(documents, failure.reason());
        }
        if (items.size() != documents.size()) {
            throw unconfirmed(
                    documents, "the server answered for " + items.size() + " of " + documents.size() + " documents");
        }
        return items;
    }

    private static LarchException unconfirmed(List<InputRow.Loadable> documents, String reason) {
        return ErrorCode.IO.error(
                reason + "\nThe rows from line " + documents.getFirst().line() + " to line "
                        + documents.getLast().line() + " are not confirmed, and later ones were not sent.");
    }

    private static boolean isWorthRetrying(InputRow.Loadable document, int status, int tries) {
        if (status == ServerClient.UNAVAILABLE) {
            return document.id() != null && tries < MAX_TRIES_OF_A_LOST_SHARD;
        }
        return status == ServerClient.TOO_MANY_REQUESTS && tries < ServerClient.MAX_TRIES;
    }

    private static byte[] body(List<InputRow.Loadable> documents) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (InputRow.Loadable document : documents) {
            JsonWriter action = new JsonWriter().beginObject().beginObject("index");
            action.fieldIfPresent("_id", document.id()).fieldIfPresent("routing", document.routing());
            body.writeBytes(action.endObject().endObject().toBytes());
            body.write('\n');
            body.writeBytes(document.source());
            body.write('\n');
        }
        return body.toByteArray();
    }

    private void reject(InputRow.Loadable document, String reason) {
        rejects.add(new InputRow.Rejected(
                document.line(), reason, new String(JsonDocuments.toLine(document), StandardCharsets.UTF_8).strip()));
    }

    String summary(String index) {
        return String.format(
                        Locale.ROOT, "Loaded %,d %s into %s.", loaded, loaded == 1 ? "document" : "documents", index)
                + (replaced == 0
                        ? ""
                        : String.format(Locale.ROOT, " %,d of them replaced one with the same id.", replaced))
                + (dropped == 0 ? "" : String.format(Locale.ROOT, " The pipeline dropped %,d.", dropped));
    }
}

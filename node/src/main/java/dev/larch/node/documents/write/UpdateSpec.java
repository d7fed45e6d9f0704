package dev.larch.node.documents.write;

import dev.larch.common.json.JsonObject;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.script.ScriptSource;
import org.jspecify.annotations.Nullable;

/**
 * How an update makes the next version of a document.
 *
 * @param doc fields to merge into the source; either this or the script is set
 * @param upsert the document to create if there is none
 * @param returned what the reply shows of the updated document; null for nothing
 */
public record UpdateSpec(
        @Nullable JsonObject doc,
        @Nullable ScriptSource script,
        @Nullable JsonObject upsert,
        boolean docAsUpsert,
        boolean scriptedUpsert,
        boolean detectNoop,
        int retryOnConflict,
        @Nullable DocumentParts returned) {

    /** The document that an update of a missing one starts from, if there is any. */
    @Nullable
    JsonObject initialSource() {
        return docAsUpsert ? doc : upsert;
    }

    /** Whether a script makes the new document, which then goes through pipelines after it. */
    boolean scriptsUpsert() {
        return scriptedUpsert && script != null;
    }

    UpdateSpec withInitialSource(JsonObject source) {
        return new UpdateSpec(
                docAsUpsert ? source : doc,
                script,
                docAsUpsert ? upsert : source,
                docAsUpsert,
                scriptedUpsert,
                detectNoop,
                retryOnConflict,
                returned);
    }
}

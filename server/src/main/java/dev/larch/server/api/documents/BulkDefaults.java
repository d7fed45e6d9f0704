package dev.larch.server.api.documents;

import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.write.WriteDetails;
import org.jspecify.annotations.Nullable;

/**
 * What the URL of a bulk request gives to actions that do not say otherwise.
 *
 * @param index empty if the URL names none
 */
record BulkDefaults(
        String index,
        @Nullable String type,
        @Nullable String routing,
        WriteDetails details,
        @Nullable DocumentParts returned) {}

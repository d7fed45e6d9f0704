package dev.larch.server.transfer;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.MetaFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What the exported documents have that a line of the file cannot hold. */
final class Omissions {
    private static final List<String> METADATA = List.of(MetaFields.PARENT, MetaFields.EXPIRY, MetaFields.TIMESTAMP);

    private final Set<String> types = new TreeSet<>();
    private final Set<String> metadata = new TreeSet<>();

    void note(JsonObject hit) {
        types.add(hit.fields("hit").string(MetaFields.TYPE, DocumentKey.DEFAULT_TYPE));
        METADATA.stream().filter(hit::has).forEach(metadata::add);
    }

    /** What to tell the user. */
    List<String> notices() {
        List<String> notices = new ArrayList<>();
        if (types.size() > 1) {
            notices.add("The file does not tell the types " + types
                    + " apart, so an import keeps one document of each id." + " --query _type:NAME exports one type.");
        }
        if (!metadata.isEmpty()) {
            notices.add("The file leaves out " + metadata + ". A snapshot or a reindex keeps that.");
        }
        return notices;
    }
}

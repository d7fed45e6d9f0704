package dev.larch.node.search;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.search.query.DocumentLookup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fetches the documents that queries refer to, with the rights of the caller. */
public final class DocumentLookups {
    private final Names names;
    private final Documents documents;

    public DocumentLookups(Names names, Documents documents) {
        this.names = names;
        this.documents = documents;
    }

    /** For the queries of a search of these indices, where a document that names no index is looked for. */
    DocumentLookup in(IndexSelection searched) {
        return (index, type, id, routing) -> lookUp(searched, index, type, id, routing);
    }

    private @Nullable JsonObject lookUp(
            IndexSelection searched,
            @Nullable String index,
            @Nullable String type,
            String id,
            @Nullable String routing) {
        List<String> indices = index == null
                ? names.resolve(searched, IndexAccess.READ).stream()
                        .map(ResolvedIndex::name)
                        .toList()
                : List.of(index);
        for (String name : indices) {
            byte[] source =
                    documents.get(GetRequest.of(name, type, id, routing)).source();
            if (source != null) {
                return JsonText.parseObject(source);
            }
        }
        return null;
    }
}

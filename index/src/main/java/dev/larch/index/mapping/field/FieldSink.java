package dev.larch.index.mapping.field;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.cost.WorkBudget;
import java.util.List;
import org.apache.lucene.index.IndexableField;
import org.jspecify.annotations.Nullable;

/** Takes what one value adds to the document that is being parsed. */
public interface FieldSink {
    void add(IndexableField field);

    /** Lets {@code exists} find a field that has neither doc values nor norms. */
    void markPresent(String field);

    /** Lists the field in {@code _ignored}. */
    void markIgnored(String field);

    /** Returns false if the name was claimed before in this Lucene document: for fields that take one value. */
    boolean claim(String name);

    /** The values at a path of the document's source. This parses the source a second time. */
    List<Json> sourceValues(String path);

    /** Fails if a stored query could not run on the index. */
    void checkQuery(JsonObject query);

    /** For work and heap that the added fields do not show. */
    WorkBudget budget();

    /** Announces that a text of this length will be analyzed for a field, beside the added ones. */
    void expectTerms(String field, int length);

    String id();

    @Nullable
    String routing();
}

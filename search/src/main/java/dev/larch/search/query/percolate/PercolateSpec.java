package dev.larch.search.query.percolate;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code percolate} query, which finds the stored queries that match some documents. */
public record PercolateSpec(
        String field,
        List<JsonObject> documents,
        @Nullable String documentType,
        @Nullable String name) {

    public static PercolateSpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        List<Json> documents = new ArrayList<>(fields.list("documents"));
        documents.addAll(fields.list("document"));
        String id = fields.string("id");
        String type = fields.string("type");
        String routing = fields.string("routing");
        String documentType = fields.string("document_type");
        fields.raw("preference");
        fields.raw("version");
        if (Stream.of("document", "documents", "id").filter(fields::has).count() != 1) {
            throw LarchException.illegalArgument("[percolate] needs exactly one of [document], [documents] and [id]");
        }
        if (documentType != null) {
            RequestScope.warn("[types removal] Types are deprecated in [percolate] queries. The [document_type] should"
                    + " no longer be specified.");
        }
        if (id != null) {
            String index = clause.requiredString("index");
            JsonObject stored = clause.lookUp(index, type, id, routing);
            if (stored == null) {
                throw ErrorCode.RESOURCE_NOT_FOUND.error(
                        "indexed document [" + index + "/" + id + "] couldn't be found");
            }
            documents.add(stored);
        }
        if (documents.isEmpty()) {
            throw LarchException.illegalArgument("[document] is a required argument");
        }
        return new PercolateSpec(
                clause.requiredString("field"),
                documents.stream()
                        .map(document -> document.asObject("document"))
                        .toList(),
                documentType,
                fields.string("name"));
    }

    /** {@code parser} reads the stored queries. */
    public Query toLucene(QueryContext context, Function<Json, QuerySpec> parser) {
        context.checkExpensive("percolate");
        FieldType mapped = context.field(field);
        if (mapped == null) {
            throw context.error("field [" + field + "] does not exist");
        }
        if (!mapped.holdsQueries()) {
            throw context.error("expected field [" + field + "] to be of type [percolator], but is of type ["
                    + mapped.typeName() + "]");
        }
        context.markUncacheable();
        Percolation percolation = new Percolation(
                mapped.name(),
                name,
                PercolatedDocuments.index(context.schema(), documentType, documents),
                context,
                parser);
        context.addHitDecorator(percolation);
        return new PercolateQuery(percolation);
    }
}

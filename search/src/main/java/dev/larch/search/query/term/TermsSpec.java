package dev.larch.search.query.term;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.SourcePaths;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySettings;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.Query;

/** The {@code terms} query, with its values given or taken from a document. */
public record TermsSpec(String field, List<Object> values) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        Map.Entry<String, Json> entry = clause.remainingField();
        List<Json> values = switch (entry.getValue()) {
            case JsonArray array -> array.elements();
            case JsonObject lookup -> lookUp(clause, lookup.fields("terms_lookup"));
            default -> throw clause.unsupported(entry.getKey());
        };
        if (values.contains(Json.NULL)) {
            throw LarchException.parsing("No value specified for terms query");
        }
        return new TermsSpec(entry.getKey(), values.stream().map(clause::scalar).toList());
    }

    private static List<Json> lookUp(QueryClause clause, JsonFields fields) {
        String index = fields.requiredString("index");
        String id = fields.requiredString("id");
        String path = fields.requiredString("path");
        String type = fields.string("type");
        String routing = fields.string("routing");
        fields.finish();
        if (type != null) {
            RequestScope.warn("Deprecated field [type] used, this field is unused and will be removed entirely");
        }
        JsonObject source = clause.lookUp(index, type, id, routing);
        return source == null
                ? List.of()
                : SourcePaths.valuesAt(source, path).stream()
                        .flatMap(value -> value.asList().stream())
                        .filter(Json::isScalar)
                        .toList();
    }

    @Override
    public Query toLucene(QueryContext context) {
        int limit = QuerySettings.MAX_TERMS_COUNT.get(context.schema().settings());
        if (values.size() > limit) {
            throw LarchException.illegalArgument("The number of terms [" + values.size()
                    + "] used in the Terms Query request has exceeded the allowed maximum of [" + limit
                    + "]. This maximum can be set by changing the [index.max_terms_count] index level setting.");
        }
        FieldType mapped = context.field(field);
        if (mapped == null) {
            return LuceneQueries.unmapped(field);
        }
        return values.isEmpty() ? LuceneQueries.none("no terms") : mapped.termsQuery(values, context);
    }
}

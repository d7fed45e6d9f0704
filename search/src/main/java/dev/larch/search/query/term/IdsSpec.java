package dev.larch.search.query.term;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import org.apache.lucene.search.Query;

/** The {@code ids} query, which old applications may limit to some types. */
public record IdsSpec(List<String> ids, List<String> types) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        if (clause.fields().has("type")) {
            RequestScope.warn("[types removal] Types are deprecated in [ids] queries.");
        }
        return new IdsSpec(clause.fields().strings("values"), clause.fields().strings("type"));
    }

    @Override
    public Query toLucene(QueryContext context) {
        FieldType id = context.field(MetaFields.ID);
        if (id == null || ids.isEmpty()) {
            return LuceneQueries.none("no ids");
        }
        Query matching = id.termsQuery(ids, context);
        if (types.isEmpty() || types.equals(List.of("_all"))) {
            return matching;
        }
        return LuceneQueries.filtered(matching, new TermsSpec(MetaFields.TYPE, List.copyOf(types)).toLucene(context));
    }
}

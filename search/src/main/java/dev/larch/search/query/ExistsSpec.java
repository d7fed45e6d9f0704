package dev.larch.search.query;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.Query;

/** The {@code exists} query. The name may be a pattern, or an object that stands for the fields inside it. */
public record ExistsSpec(String field) implements QuerySpec {
    public static QuerySpec parse(QueryClause clause) {
        String field = clause.fields().string("field");
        if (field == null) {
            throw clause.error("must be provided with a [field]");
        }
        if (field.isEmpty()) {
            throw LarchException.illegalArgument("field name is null or empty");
        }
        return new ExistsSpec(field);
    }

    @Override
    public Query toLucene(QueryContext context) {
        if (field.equals(MetaFields.SOURCE)) {
            throw context.error("The _source field is not searchable");
        }
        Mapping mapping = context.mapping();
        FieldType exact = mapping.field(field);
        if (exact != null) {
            return new ConstantScoreQuery(exact.existsQuery());
        }
        Set<String> names = new TreeSet<>(mapping.fieldsMatching(field + ".*"));
        names.addAll(mapping.fieldsMatching(field));
        List<Query> queries = new ArrayList<>();
        for (String name : names) {
            FieldType found = mapping.field(name);
            boolean findable = found != null
                    && !name.equals(MetaFields.SOURCE)
                    && !name.equals(MetaFields.FIELD_NAMES)
                    && found.showsExistence();
            if (found != null && findable) {
                queries.add(found.existsQuery());
            }
        }
        if (queries.isEmpty()) {
            return LuceneQueries.unmapped(field);
        }
        return new ConstantScoreQuery(
                queries.size() == 1 ? queries.getFirst() : LuceneQueries.combine(queries, BooleanClause.Occur.SHOULD));
    }
}

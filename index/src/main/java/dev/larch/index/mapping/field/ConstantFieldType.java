package dev.larch.index.mapping.field;

import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.value.ConstantOrdinals;
import java.util.List;
import java.util.Locale;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A metadata field with one value for the whole index, so that a query matches all documents or none. */
final class ConstantFieldType extends MetaFieldType.Universal {
    private final String value;

    ConstantFieldType(FieldDefinition definition, String value) {
        super(definition);
        this.value = value;
    }

    private boolean matches(String pattern, boolean ignoreCase, QueryScope scope) {
        String wanted = ignoreCase ? pattern.toLowerCase(Locale.ROOT) : pattern;
        return Wildcards.matches(wanted, ignoreCase ? value.toLowerCase(Locale.ROOT) : value)
                || (name().equals(MetaFields.INDEX)
                        ? scope.matchesAlias(wanted)
                        : wanted.equals(DocumentKey.DEFAULT_TYPE));
    }

    private Query allIf(boolean matches) {
        return matches ? MatchAllDocsQuery.INSTANCE : new MatchNoDocsQuery("[" + name() + "] is [" + value + "]");
    }

    @Override
    public Query caseInsensitiveTermQuery(Object wanted, QueryScope scope) {
        return allIf(matches(text(wanted), true, scope));
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        return allIf(values.stream().anyMatch(wanted -> matches(text(wanted), false, scope)));
    }

    @Override
    public Query prefixQuery(
            String prefix, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        return allIf(matches(prefix + "*", ignoreCase, scope));
    }

    @Override
    public Query wildcardQuery(
            String pattern, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        return allIf(matches(pattern, ignoreCase, scope));
    }

    @Override
    public Query rangeQuery(RangeBounds bounds, QueryScope scope) {
        boolean above = bounds.from() == null || value.compareTo(text(bounds.from())) >= (bounds.includeFrom() ? 0 : 1);
        boolean below = bounds.to() == null || value.compareTo(text(bounds.to())) <= (bounds.includeTo() ? 0 : -1);
        return allIf(above && below);
    }

    @Override
    public SortedSetDocValues ordinals(LeafReader reader) {
        return new ConstantOrdinals(new BytesRef(value), reader.maxDoc());
    }
}

package dev.larch.index.mapping.field;

import dev.larch.index.mapping.value.FielddataCache;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The field {@code _uid} of an index with several types: {@code type#id}, answered from the terms of {@code _id}. */
final class UidFieldType extends MetaFieldType.Universal {
    private static final FielddataCache.TermView UIDS =
            (term, _, _) -> new BytesRef(DocumentKey.decode(term).toString());

    UidFieldType(FieldDefinition definition) {
        super(definition);
    }

    @Override
    public Query termsQuery(List<?> values, QueryScope scope) {
        return new TermInSetQuery(
                MetaFields.ID,
                values.stream()
                        .map(FieldType::text)
                        .filter(uid -> uid.contains("#"))
                        .map(UidFieldType::term)
                        .toList());
    }

    @Override
    public Query prefixQuery(
            String prefix, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        if (!prefix.contains("#")) {
            return new PrefixQuery(new Term(MetaFields.TYPE, prefix));
        }
        // The keys of the default type have no prefix of their own, so the type is matched as well.
        return new BooleanQuery.Builder()
                .add(new PrefixQuery(new Term(MetaFields.ID, term(prefix))), BooleanClause.Occur.MUST)
                .add(
                        new TermQuery(new Term(MetaFields.TYPE, prefix.substring(0, prefix.indexOf('#')))),
                        BooleanClause.Occur.FILTER)
                .build();
    }

    private static BytesRef term(String uid) {
        int split = uid.indexOf('#');
        return new DocumentKey(uid.substring(0, split), uid.substring(split + 1)).encode();
    }

    @Override
    public SortedSetDocValues ordinals(LeafReader reader) throws IOException {
        return definition().index().fielddata().ordinals(reader, MetaFields.ID, UIDS);
    }
}

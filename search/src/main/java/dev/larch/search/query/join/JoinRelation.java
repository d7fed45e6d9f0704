package dev.larch.search.query.join;

import dev.larch.index.mapping.TypeMapping;
import dev.larch.index.mapping.field.JoinFieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.query.InnerHitsDefinition;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** One level of parents and children: that of a {@code join} field, or of types with {@code _parent}. */
public record JoinRelation(String keyField, Query parents, Query children) {
    /** The relation between a type of child and its parent; null if there is none. */
    public static @Nullable JoinRelation ofChild(QueryContext context, String child) {
        JoinFieldType join = context.mapping().joinField();
        TypeMapping type = context.mapping().type(child);
        String parent = join != null ? join.parentOf(child) : type == null ? null : type.parentType();
        return parent == null ? null : between(join, parent, List.of(child));
    }

    /** The relation between a type of parent and all its types of child; null if there is none. */
    public static @Nullable JoinRelation ofParent(QueryContext context, String parent) {
        JoinFieldType join = context.mapping().joinField();
        List<String> children = join != null
                ? join.childrenOf(parent)
                : context.mapping().typeNames().stream()
                        .filter(name -> parent.equals(parentType(context, name)))
                        .toList();
        return children.isEmpty() ? null : between(join, parent, children);
    }

    private static JoinRelation between(@Nullable JoinFieldType join, String parent, List<String> children) {
        String field = join == null ? MetaFields.TYPE : join.name();
        return new JoinRelation(
                join == null ? MetaFields.parentKeyField(parent) : join.keyField(parent),
                new TermQuery(new Term(field, parent)),
                children.size() == 1
                        ? new TermQuery(new Term(field, children.getFirst()))
                        : new TermInSetQuery(
                                field, children.stream().map(BytesRef::new).toList()));
    }

    private static @Nullable String parentType(QueryContext context, String typeName) {
        TypeMapping type = context.mapping().type(typeName);
        return type == null ? null : type.parentType();
    }

    static boolean hasJoins(QueryContext context) {
        return context.mapping().joinField() != null
                || context.mapping().typeNames().stream().anyMatch(name -> parentType(context, name) != null);
    }

    static String whyMissing(QueryContext context, String query, String name, String role) {
        JoinFieldType join = context.mapping().joinField();
        if (join != null) {
            return "[" + query + "] join field [" + join.name() + "] doesn't hold [" + name + "] as a " + role;
        }
        return hasJoins(context)
                ? "[" + query + "] the type [" + name + "] is not a " + role
                : "[" + query + "] no join field has been configured";
    }

    /** Leads from a hit to the documents of the other side that have its key. */
    InnerHitsDefinition.Join join(Query otherSide) {
        return (searcher, document) -> {
            List<LeafReaderContext> leaves = searcher.getLeafContexts();
            LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(document, leaves));
            SortedSetDocValues keys = DocValues.getSortedSet(leaf.reader(), keyField);
            int local = document - leaf.docBase;
            // A hit of the other side has the key too, but is not joined to its own kind.
            if (!keys.advanceExact(local) || matches(searcher, otherSide, leaf, local)) {
                return LuceneQueries.none("the hit has no part in the join");
            }
            return LuceneQueries.filtered(new TermQuery(new Term(keyField, keys.lookupOrd(keys.nextOrd()))), otherSide);
        };
    }

    private static boolean matches(IndexSearcher searcher, Query query, LeafReaderContext leaf, int document)
            throws IOException {
        Scorer scorer = searcher.createWeight(searcher.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1)
                .scorer(leaf);
        return scorer != null && scorer.iterator().advance(document) == document;
    }
}

package dev.larch.search.cache;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.IndexSchema;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SynonymQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * For the stored queries of one segment, terms of which each needs at least one. They are worked out at the first
 * percolation and kept with the segment, so they always agree with the analyzers that the index has now.
 */
public final class StoredQueryTerms {
    private final IndexSchema schema;
    private final Map<Term, IntArrayList> queriesByTerm = new HashMap<>();
    private final FixedBitSet withoutTerms;

    StoredQueryTerms(LeafReader segment, String field, IndexSchema schema, Function<BytesRef, Query> builder)
            throws IOException {
        this.schema = schema;
        this.withoutTerms = new FixedBitSet(segment.maxDoc());
        BinaryDocValues stored = DocValues.getBinary(segment, field);
        for (int document = stored.nextDoc(); document != DocIdSetIterator.NO_MORE_DOCS; document = stored.nextDoc()) {
            RequestScope.current().cancellation().throwIfCancelled();
            Set<Term> terms = neededOrUnknown(builder, stored.binaryValue());
            if (terms == null) {
                withoutTerms.set(document);
                continue;
            }
            for (Term term : terms) {
                queriesByTerm.computeIfAbsent(term, _ -> new IntArrayList(1)).add(document);
            }
        }
    }

    /** A query that no longer builds fails the search that runs it, and not one that only passes its segment. */
    private static @Nullable Set<Term> neededOrUnknown(Function<BytesRef, Query> builder, BytesRef stored) {
        try {
            return needed(builder.apply(stored));
        } catch (LarchException _) {
            return null;
        }
    }

    boolean isFor(IndexSchema current) {
        return schema == current;
    }

    public DocIdSetIterator candidates(IndexReader documents) throws IOException {
        FixedBitSet candidates = withoutTerms.clone();
        for (String field : FieldInfos.getIndexedFields(documents)) {
            Terms present = MultiTerms.getTerms(documents, field);
            TermsEnum terms = present == null ? TermsEnum.EMPTY : present.iterator();
            for (BytesRef term = terms.next(); term != null; term = terms.next()) {
                IntArrayList queries = queriesByTerm.get(new Term(field, term));
                if (queries != null) {
                    queries.stream().forEach(candidates::set);
                }
            }
        }
        return new BitSetIterator(candidates, candidates.cardinality());
    }

    /** Terms of which every match has one; null if there is no telling. */
    private static @Nullable Set<Term> needed(Query query) {
        return switch (query) {
            case TermQuery term -> Set.of(term.getTerm());
            case SynonymQuery synonyms -> Set.copyOf(synonyms.getTerms());
            case PhraseQuery phrase -> rarest(Stream.of(phrase.getTerms()).map(Set::of));
            case BoostQuery boosted -> needed(boosted.getQuery());
            case ConstantScoreQuery constant -> needed(constant.getQuery());
            case DisjunctionMaxQuery best -> anyOf(best.getDisjuncts());
            case BooleanQuery bool
            when bool.clauses().stream().anyMatch(BooleanClause::isRequired) ->
                rarest(bool.clauses().stream()
                        .filter(BooleanClause::isRequired)
                        .map(clause -> needed(clause.query()))
                        .filter(Objects::nonNull));
            case BooleanQuery bool -> anyOf(bool.getClauses(BooleanClause.Occur.SHOULD));
            default -> null;
        };
    }

    private static @Nullable Set<Term> anyOf(Collection<Query> queries) {
        Set<Term> all = new HashSet<>();
        for (Query query : queries) {
            Set<Term> terms = needed(query);
            if (terms == null) {
                return null;
            }
            all.addAll(terms);
        }

        return all;
    }

    /** Long words tend to be rare, so this picks the set whose shortest term is longest. */
    private static @Nullable Set<Term> rarest(Stream<Set<Term>> choices) {
        return choices.max(Comparator.comparingInt(terms -> terms.stream()
                        .mapToInt(term -> term.bytes().length)
                        .min()
                        .orElse(0)))
                .orElse(null);
    }
}

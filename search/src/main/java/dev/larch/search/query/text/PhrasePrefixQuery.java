package dev.larch.search.query.text;

import dev.larch.search.query.LuceneQueries;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** A phrase whose last word is a prefix. It rewrites to a phrase with the first terms that complete it. */
public final class PhrasePrefixQuery extends Query {
    private final String field;
    private final List<AnalyzedText.Slot> slots;
    private final int slop;
    private final int maxExpansions;

    PhrasePrefixQuery(String field, List<AnalyzedText.Slot> slots, int slop, int maxExpansions) {
        this.field = field;
        this.slots = slots;
        this.slop = slop;
        this.maxExpansions = maxExpansions;
    }

    public String field() {
        return field;
    }

    /** The words; the terms of the last are prefixes. */
    public List<AnalyzedText.Slot> slots() {
        return slots;
    }

    public int slop() {
        return slop;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        Set<BytesRef> completions = new LinkedHashSet<>();
        int limit = Math.min(maxExpansions, IndexSearcher.getMaxClauseCount());
        for (BytesRef prefix : slots.getLast().terms()) {
            TermsEnum terms = fieldTerms(searcher.getIndexReader());
            BytesRef term = terms.seekCeil(prefix) == TermsEnum.SeekStatus.END ? null : terms.term();
            while (term != null && StringHelper.startsWith(term, prefix) && completions.size() < limit) {
                completions.add(BytesRef.deepCopyOf(term));
                term = terms.next();
            }
        }
        if (completions.isEmpty()) {
            return LuceneQueries.none("No terms supplied for " + this);
        }
        List<AnalyzedText.Slot> completed = new ArrayList<>(slots.subList(0, slots.size() - 1));
        completed.add(new AnalyzedText.Slot(slots.getLast().position(), List.copyOf(completions)));
        return Phrases.of(field, completed, slop);
    }

    private TermsEnum fieldTerms(IndexReader reader) throws IOException {
        Terms terms = MultiTerms.getTerms(reader, field);
        return terms == null ? TermsEnum.EMPTY : terms.iterator();
    }

    @Override
    public void visit(QueryVisitor visitor) {
        if (!visitor.acceptField(field)) {
            return;
        }
        QueryVisitor required = visitor.getSubVisitor(BooleanClause.Occur.MUST, this);
        for (AnalyzedText.Slot slot : slots.subList(0, slots.size() - 1)) {
            required.getSubVisitor(BooleanClause.Occur.SHOULD, this).consumeTerms(this, Phrases.terms(field, slot));
        }
        for (BytesRef prefix : slots.getLast().terms()) {
            new PrefixQuery(new Term(field, prefix)).visit(required.getSubVisitor(BooleanClause.Occur.SHOULD, this));
        }
    }

    @Override
    public String toString(String defaultField) {
        StringJoiner words = new StringJoiner(" ", field.equals(defaultField) ? "\"" : field + ":\"", "\"");
        for (int index = 0; index < slots.size(); index++) {
            String star = index == slots.size() - 1 ? "*" : "";
            List<String> terms = slots.get(index).terms().stream()
                    .map(term -> Term.toString(term) + star)
                    .toList();
            words.add(terms.size() == 1 ? terms.getFirst() : "(" + String.join(" ", terms) + ")");
        }
        return slop == 0 ? words.toString() : words + "~" + slop;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PhrasePrefixQuery that
                && field.equals(that.field)
                && slots.equals(that.slots)
                && slop == that.slop
                && maxExpansions == that.maxExpansions;
    }

    @Override
    public int hashCode() {
        return Objects.hash(classHash(), field, slots, slop, maxExpansions);
    }
}

package dev.larch.search.query.span;

import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.queries.spans.SpanMultiTermQueryWrapper;
import org.apache.lucene.queries.spans.SpanOrQuery;
import org.apache.lucene.queries.spans.SpanQuery;
import org.apache.lucene.queries.spans.SpanTermQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Expands a query to a span for each of its terms, and fails where those are more than a query may have clauses. */
final class BoundedSpanRewrite extends SpanMultiTermQueryWrapper.SpanRewriteMethod {
    private final int limit;

    BoundedSpanRewrite(int limit) {
        this.limit = limit;
    }

    @Override
    public SpanQuery rewrite(IndexSearcher searcher, MultiTermQuery query) throws IOException {
        List<SpanQuery> spans = new ArrayList<>();
        Terms terms = MultiTerms.getTerms(searcher.getIndexReader(), query.getField());
        TermsEnum matching = terms == null ? TermsEnum.EMPTY : query.getTermsEnum(terms);
        for (BytesRef term = matching.next(); term != null; term = matching.next()) {
            if (spans.size() == limit) {
                throw ErrorCode.TOO_MANY_CLAUSES.error(
                        "[" + query + "] exceeds maxClauseCount [ Boolean maxClauseCount is set to " + limit + "]");
            }
            spans.add(new SpanTermQuery(new Term(query.getField(), term)));
        }
        return switch (spans.size()) {
            // An empty span_or has no field, which the queries around it need; no index holds an invalid term.
            case 0 -> new SpanTermQuery(new Term(query.getField(), new BytesRef(new byte[] {(byte) 0xFF})));
            case 1 -> spans.getFirst();
            default -> new SpanOrQuery(spans.toArray(SpanQuery[]::new));
        };
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BoundedSpanRewrite that && limit == that.limit;
    }

    @Override
    public int hashCode() {
        return limit;
    }
}

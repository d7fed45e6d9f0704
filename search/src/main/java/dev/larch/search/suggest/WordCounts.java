package dev.larch.search.suggest;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.MultiTerms;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;

/** How often words and shingles occur in one field. Not thread-safe. */
final class WordCounts {
    private final TermsEnum terms;
    private final long occurrences;
    private final long distinct;
    private final Map<String, Long> known = new HashMap<>();

    WordCounts(IndexReader reader, String field) throws IOException {
        Terms all = MultiTerms.getTerms(reader, field);
        terms = all == null ? TermsEnum.EMPTY : all.iterator();
        occurrences = all == null ? 0 : all.getSumTotalTermFreq();
        distinct = all == null || all.size() < 0 ? reader.maxDoc() : all.size();
    }

    long of(String word) throws IOException {
        Long count = known.get(word);
        if (count == null) {
            count = occurrences > 0 && terms.seekExact(new BytesRef(word)) ? terms.totalTermFreq() : 0;
            known.put(word, count);
        }
        return count;
    }

    long occurrences() {
        return occurrences;
    }

    /** The number of different terms, or of documents where several segments hide it. */
    long distinct() {
        return distinct;
    }
}

package dev.larch.index.analysis;

import java.io.IOException;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.path.PathHierarchyTokenizer;
import org.apache.lucene.analysis.path.ReversePathHierarchyTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/**
 * Gives each ancestor of a path, or in reverse each of its endings, all at one position. Lucene's path tokenizers
 * count positions up, which would turn a match on a path into a different query than Elasticsearch 7.10 runs.
 */
final class PathTokenizer extends Tokenizer {
    private final Tokenizer paths;
    private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
    private boolean first;

    PathTokenizer(char delimiter, char replacement, int skip, boolean reverse) {
        addAttribute(CharTermAttribute.class);
        addAttribute(OffsetAttribute.class);
        paths = reverse
                ? new ReversePathHierarchyTokenizer(delimiter, replacement, skip)
                : new PathHierarchyTokenizer(delimiter, replacement, skip);
    }

    @Override
    public void reset() throws IOException {
        super.reset();
        paths.setReader(input);
        paths.reset();
        first = true;
    }

    @Override
    public boolean incrementToken() throws IOException {
        clearAttributes();
        if (!paths.incrementToken()) {
            return false;
        }
        paths.copyTo(this);
        increment.setPositionIncrement(first ? 1 : 0);
        first = false;
        return true;
    }

    @Override
    public void end() throws IOException {
        super.end();
        paths.end();
        paths.copyTo(this);
    }

    @Override
    public void close() throws IOException {
        paths.close();
        super.close();
    }
}

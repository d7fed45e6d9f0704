package dev.larch.index.analysis;

import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.util.AttributeImpl;
import org.apache.lucene.util.AttributeReflector;

/**
 * Marks a stream whose long tokens overlap, as shingles of several sizes do. Such a stream has exponentially many
 * paths, so queries take its tokens position by position and not as a graph.
 */
public final class OverlappingTokens {
    private OverlappingTokens() {}

    static TokenStream mark(TokenStream stream) {
        stream.addAttributeImpl(new Mark());
        return stream;
    }

    public static boolean isMarked(TokenStream stream) {
        return stream.hasAttribute(MarkAttribute.class);
    }

    /** The attribute, which has no value: its presence is the mark. */
    public interface MarkAttribute extends org.apache.lucene.util.Attribute {}

    private static final class Mark extends AttributeImpl implements MarkAttribute {
        @Override
        public void clear() {}

        @Override
        public void reflectWith(AttributeReflector reflector) {}

        @Override
        public void copyTo(AttributeImpl target) {}
    }
}

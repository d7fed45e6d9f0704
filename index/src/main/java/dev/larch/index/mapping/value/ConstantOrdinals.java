package dev.larch.index.mapping.value;

import org.apache.lucene.util.BytesRef;

/** Doc values in which every document has the same single value. */
public final class ConstantOrdinals extends RandomAccessOrdinals {
    private final BytesRef value;

    public ConstantOrdinals(BytesRef value, int maxDoc) {
        super(maxDoc);
        this.value = value;
    }

    @Override
    boolean moveTo(int target) {
        return true;
    }

    @Override
    public long nextOrd() {
        return 0;
    }

    @Override
    public int docValueCount() {
        return 1;
    }

    @Override
    public BytesRef lookupOrd(long ordinal) {
        return value;
    }

    @Override
    public long getValueCount() {
        return 1;
    }
}

package dev.larch.search.script;

import dev.larch.script.FirstValue;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** What {@code doc['field']} is: one document's values, in ascending order. Immutable, so a script may keep it. */
class FieldValueList extends AbstractList<Object> implements FirstValue, RandomAccess {
    private final Object[] values;

    FieldValueList(Object[] values) {
        this.values = values;
    }

    @Override
    public Object getValue() {
        return get(0);
    }

    public List<Object> getValues() {
        return this;
    }

    @Override
    public Object get(int index) {
        if (values.length == 0) {
            throw new IllegalStateException("A document doesn't have a value for a field! "
                    + "Use doc[<field>].size()==0 to check if a document is missing a field!");
        }
        return values[Objects.checkIndex(index, values.length)];
    }

    @Override
    public void add(int index, Object value) {
        throw new UnsupportedOperationException("doc values are unmodifiable");
    }

    @Override
    public int size() {
        return values.length;
    }
}

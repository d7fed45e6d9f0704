package dev.larch.index.mapping;

import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import java.util.Map;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.jspecify.annotations.Nullable;

/** An object of a mapping, or its root, which has the empty path. Its maps are keyed by simple name. Immutable. */
public record ObjectMapping(
        String path, Traits traits, Map<String, FieldType> fields, Map<String, ObjectMapping> objects) {

    /** What an object says of itself. A null leaves the matter to the object around it, or to the default. */
    public record Traits(
            Kind kind,
            @Nullable Dynamic dynamic,
            @Nullable Boolean enabled,
            @Nullable Boolean includeInAll,
            @Nullable Boolean includeInParent,
            @Nullable Boolean includeInRoot) {
        static final Traits PLAIN = new Traits(Kind.OBJECT, null, null, null, null, null);
    }

    /** The type names of objects. */
    public enum Kind {
        OBJECT,
        NESTED,
        ATTACHMENT
    }

    boolean isAttachment() {
        return traits.kind() == Kind.ATTACHMENT;
    }

    public boolean isNested() {
        return traits.kind() == Kind.NESTED;
    }

    public boolean isEnabled() {
        return !Boolean.FALSE.equals(traits.enabled());
    }

    public boolean isIncludedInParent() {
        return Boolean.TRUE.equals(traits.includeInParent());
    }

    public boolean isIncludedInRoot() {
        return Boolean.TRUE.equals(traits.includeInRoot());
    }

    /** Matches the Lucene documents of this nested object. */
    public Query nestedFilter() {
        return new TermQuery(new Term(MetaFields.NESTED_PATH, path));
    }

    String pathOf(String child) {
        return path.isEmpty() ? child : path + "." + child;
    }
}

package dev.larch.index.mapping.field;

import java.util.Set;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.IndexableFieldType;

/** The names of the fields that every document has beside its own, and how they lie in Lucene. */
public final class MetaFields {
    /** The {@link DocumentKey}: a term in every Lucene document of a block, and stored in the root. */
    public static final String ID = "_id";
    /** Stored. */
    public static final String SOURCE = "_source";
    /** A term, and stored, where a document has a routing value. */
    public static final String ROUTING = "_routing";
    /** A numeric doc value, as are the version and the primary term. */
    public static final String SEQ_NO = "_seq_no";

    public static final String VERSION = "_version";
    public static final String PRIMARY_TERM = "_primary_term";
    /** The millisecond at which a document expires, as a numeric doc value. */
    public static final String EXPIRY = "_ttl";
    /** A date field that is also stored. */
    public static final String TIMESTAMP = "_timestamp";
    /** Not in Lucene: the same for the whole index. */
    public static final String INDEX = "_index";
    /** A term with doc values, but only in an index that may have several types. */
    public static final String TYPE = "_type";
    /** Not in Lucene: derived from {@link #ID}. */
    public static final String UID = "_uid";
    /** The parent's id, stored; and as a term with doc values in {@code _parent#<parent type>}. */
    public static final String PARENT = "_parent";
    /** A term for each field of the document that has neither doc values nor norms. */
    public static final String FIELD_NAMES = "_field_names";
    /** A term, and stored, for each field that had a value dropped. */
    public static final String IGNORED = "_ignored";
    /** The length of the source: an integer field that is also stored. */
    public static final String SIZE = "_size";
    /** A text field that holds the values of the other fields. */
    public static final String ALL = "_all";
    /** In nested documents only: their path, as a term with doc values. */
    public static final String NESTED_PATH = "_nested_path";

    private static final Set<String> RESERVED = Set.of(
            ID,
            SOURCE,
            ROUTING,
            SEQ_NO,
            VERSION,
            PRIMARY_TERM,
            INDEX,
            TYPE,
            FIELD_NAMES,
            IGNORED,
            NESTED_PATH,
            RankFeatureFieldType.SHARED_FIELD);
    private static final Set<String> OPTIONAL = Set.of(EXPIRY, TIMESTAMP, UID, PARENT, SIZE, ALL);
    private static final IndexableFieldType TERM = LuceneFields.termType(IndexOptions.DOCS, false, false);
    private static final IndexableFieldType TERM_WITH_DOC_VALUES =
            LuceneFields.termType(IndexOptions.DOCS, false, true);

    private MetaFields() {}

    /** Whether no index may have a field of its own under this name. */
    public static boolean isReserved(String name) {
        return RESERVED.contains(name);
    }

    /** Whether the name is that of a metadata field, including those that a mapping must turn on. */
    public static boolean isMeta(String name) {
        return RESERVED.contains(name) || OPTIONAL.contains(name);
    }

    /** The field that holds the id of a parent of the given type, in that parent and in each of its children. */
    public static String parentKeyField(String parentType) {
        return PARENT + "#" + parentType;
    }

    public static IndexableField term(String name, String value) {
        return LuceneFields.bytes(name, TERM, LuceneFields.utf8(value));
    }

    public static IndexableField termWithDocValues(String name, String value) {
        return LuceneFields.bytes(name, TERM_WITH_DOC_VALUES, LuceneFields.utf8(value));
    }
}

package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.field.AliasFieldType;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.FieldTypes;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.field.JoinFieldType;
import dev.larch.index.mapping.field.MetaFieldTypes;
import dev.larch.index.mapping.field.MetaFields;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/**
 * All that an index knows of its fields, for look-up by full name. Where it has several types, their fields share one
 * space of names. Immutable; {@link IndexSchema#merge} gives an updated one.
 */
public final class Mapping {
    private static final Query NOT_NESTED = new BooleanQuery.Builder()
            .add(MatchAllDocsQuery.INSTANCE, BooleanClause.Occur.FILTER)
            .add(new FieldExistsQuery(MetaFields.NESTED_PATH), BooleanClause.Occur.MUST_NOT)
            .build();

    private final IndexContext index;
    private final Map<String, TypeMapping> types;
    private final List<String> typeNames;
    private final boolean singleType;
    private final boolean sourceEnabled;
    private final Map<String, FieldType> fields = new HashMap<>();
    private final Map<String, AliasFieldType> aliases = new HashMap<>();
    private final Map<String, ObjectMapping> objects = new HashMap<>();
    private final Map<String, Set<String>> sourcePaths = new HashMap<>();
    private final Set<String> declaredNames = new HashSet<>();
    private final Set<String> helperNames = new HashSet<>();
    private final Set<String> metaNames;
    private final List<ObjectMapping> nestedObjects;

    Mapping(IndexContext index, Map<String, TypeMapping> types) {
        this.index = index;
        this.types = Collections.unmodifiableMap(types);
        this.typeNames = types.keySet().stream()
                .filter(name -> !name.equals(TypeMapping.TEMPLATE_TYPE))
                .toList();
        this.singleType = MappingSettings.SINGLE_TYPE.get(index.settings());
        MetaFieldTypes.of(index, typeNames, !singleType, this::declaredFields)
                .forEach(field -> fields.put(field.name(), field));
        typeNames.forEach(name -> OptionalMetaFields.of(requireType(name), types.values(), index)
                .forEach(field -> fields.putIfAbsent(field.name(), field)));
        this.sourceEnabled = typeNames.isEmpty()
                || typeNames.stream().anyMatch(name -> requireType(name).sourceEnabled());
        this.metaNames = Set.copyOf(fields.keySet());
        typeNames.forEach(name -> collect(requireType(name).root()));
        helperNames.stream().filter(declaredNames::contains).findAny().ifPresent(Mapping::refuseDuplicate);
        this.nestedObjects = objects.values().stream()
                .filter(ObjectMapping::isNested)
                .sorted(Comparator.comparing(ObjectMapping::path))
                .toList();
    }

    private void collect(ObjectMapping object) {
        object.fields().values().forEach(field -> collect(field, field.name()));
        for (ObjectMapping child : object.objects().values()) {
            declare(child.path());
            objects.putIfAbsent(child.path(), child);
            collect(child);
        }
    }

    private void collect(FieldType field, String sourcePath) {
        declare(field.name());
        if (field instanceof AliasFieldType alias) {
            aliases.put(alias.name(), alias);
            return;
        }
        fields.putIfAbsent(field.name(), field);
        addSourcePath(field.name(), sourcePath);
        field.definition().copyTo().forEach(target -> addSourcePath(target, sourcePath));
        field.definition().multiFields().forEach(multiField -> collect(multiField, sourcePath));
        for (FieldType helper : field.helperFields()) {
            helperNames.add(helper.name());
            fields.putIfAbsent(helper.name(), helper);
            addSourcePath(helper.name(), sourcePath);
        }
    }

    private SortedMap<String, FieldType> declaredFields() {
        SortedMap<String, FieldType> declared = new TreeMap<>(fields);
        declared.keySet().retainAll(declaredNames);
        return declared;
    }

    private void declare(String name) {
        if (metaNames.contains(name) || MetaFields.isReserved(name)) {
            refuseDuplicate(name);
        }
        declaredNames.add(name);
    }

    private static void refuseDuplicate(String name) {
        throw ErrorCode.MAPPER_PARSING.error("Field [" + name + "] is defined more than once");
    }

    private void addSourcePath(String field, String path) {
        sourcePaths.computeIfAbsent(field, _ -> new TreeSet<>()).add(path);
    }

    /** The field of that full name, which may be a metadata field or an alias's target. */
    public @Nullable FieldType field(String name) {
        FieldType field = fields.get(name);
        if (field != null) {
            return field;
        }
        AliasFieldType alias = aliases.get(name);
        if (alias != null) {
            return fields.get(alias.path());
        }
        return singleType ? null : fieldByOldName(name);
    }

    /** Elasticsearch 1 also found a field by its type and path, or by the last step of its path alone. */
    private @Nullable FieldType fieldByOldName(String name) {
        int dot = name.indexOf('.');
        if (objects.containsKey(name)) {
            return null;
        }
        if (dot >= 0) {
            return types.containsKey(name.substring(0, dot)) ? fields.get(name.substring(dot + 1)) : null;
        }
        String suffix = "." + name;
        List<FieldType> found = fields.values().stream()
                .filter(field -> field.name().endsWith(suffix) && declaredNames.contains(field.name()))
                .toList();
        return found.size() == 1 ? found.getFirst() : null;
    }

    /** The names of the fields and aliases that match a pattern, in order. Without a wildcard, the name if it is mapped. */
    public Set<String> fieldsMatching(String pattern) {
        if (!Wildcards.isPattern(pattern)) {
            return field(pattern) == null ? Set.of() : Set.of(pattern);
        }
        return Stream.concat(fields.keySet().stream(), aliases.keySet().stream())
                .filter(name -> Wildcards.matches(pattern, name))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Every field, with multi-fields and metadata fields but without aliases, in no order. */
    public Collection<FieldType> fields() {
        return Collections.unmodifiableCollection(fields.values());
    }

    public Collection<AliasFieldType> aliases() {
        return Collections.unmodifiableCollection(aliases.values());
    }

    /** Whether the name is that of a metadata field of this index. */
    public boolean isMetaField(String name) {
        return metaNames.contains(name) || (singleType ? MetaFields.isReserved(name) : MetaFields.isMeta(name));
    }

    /** Where in {@code _source} a field's values are: its own path or its parent's, and those that copy to it. */
    public Set<String> sourcePaths(String name) {
        FieldType field = field(name);
        return field == null ? Set.of() : Collections.unmodifiableSet(sourcePaths.getOrDefault(field.name(), Set.of()));
    }

    /** A field of the given type that holds no values, for a sort or query on a name that is not mapped. */
    public FieldType unmappedField(String name, String typeName) {
        return FieldTypes.create(name, typeName.equals("string") ? "keyword" : typeName, JsonObject.EMPTY, index);
    }

    public @Nullable ObjectMapping object(String path) {
        return objects.get(path);
    }

    public Collection<ObjectMapping> objects() {
        return Collections.unmodifiableCollection(objects.values());
    }

    public boolean hasNested() {
        return !nestedObjects.isEmpty();
    }

    /** Ordered by path. */
    public List<ObjectMapping> nestedObjects() {
        return nestedObjects;
    }

    /** The innermost nested object around a field or object, not counting the object itself. */
    public @Nullable ObjectMapping nestedParent(String name) {
        for (String path = parentPath(name); hasNested() && !path.isEmpty(); path = parentPath(path)) {
            ObjectMapping object = objects.get(path);
            if (object != null && object.isNested()) {
                return object;
            }
        }
        return null;
    }

    static String parentPath(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('.')));
    }

    /** Matches the Lucene documents that are whole documents, and not nested objects. */
    public Query rootFilter() {
        return hasNested() ? NOT_NESTED : MatchAllDocsQuery.INSTANCE;
    }

    /** An index has one at most. */
    public @Nullable JoinFieldType joinField() {
        for (FieldType field : fields.values()) {
            if (field instanceof JoinFieldType join) {
                return join;
            }
        }
        return null;
    }

    /** The fields, objects and aliases that count against the limit. */
    public int declaredFieldCount() {
        return declaredNames.size();
    }

    Set<String> declaredNames() {
        return declaredNames;
    }

    public boolean isSingleType() {
        return singleType;
    }

    /** Without {@code _default_}. */
    public List<String> typeNames() {
        return typeNames;
    }

    /** In an index with a single type, {@code _doc} is another name for that type. */
    public String resolveType(String type) {
        return singleType && !typeNames.isEmpty() && type.equals(DocumentKey.DEFAULT_TYPE)
                ? typeNames.getFirst()
                : type;
    }

    public @Nullable TypeMapping type(String type) {
        return types.get(resolveType(type));
    }

    /** The mapping that a document of the type gets: its own, or else that of {@code _default_}. */
    public @Nullable TypeMapping typeOrDefault(String type) {
        TypeMapping own = type(type);
        return own == null ? types.get(TypeMapping.TEMPLATE_TYPE) : own;
    }

    private TypeMapping requireType(String name) {
        return Objects.requireNonNull(types.get(name));
    }

    Map<String, TypeMapping> types() {
        return types;
    }

    IndexContext index() {
        return index;
    }

    public boolean routingRequired(String type) {
        TypeMapping mapping = typeOrDefault(type);
        return mapping != null && mapping.routingRequired();
    }

    /** Whether documents of any type keep their source. */
    public boolean sourceEnabled() {
        return sourceEnabled;
    }

    public boolean sourceEnabled(String type) {
        TypeMapping mapping = typeOrDefault(type);
        return mapping == null || mapping.sourceEnabled();
    }

    /** By type name: the form that is stored, and that {@link IndexSchema#of} reads. */
    public JsonObject toJson() {
        JsonObject.Builder json = JsonObject.builder();
        types.forEach((name, type) -> json.put(name, type.toJson()));
        return json.build();
    }
}

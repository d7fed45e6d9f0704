package dev.larch.node.templates;

import static dev.larch.node.fixtures.States.index;
import static dev.larch.node.fixtures.States.json;
import static dev.larch.node.fixtures.States.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.JsonObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateLayersTest {
    private ClusterState state = ClusterState.EMPTY;

    private void legacy(String name, String body) {
        state = LegacyTemplate.SECTION.put(state, name, LegacyTemplate.parse(json(body), false));
    }

    private void composable(String name, String body) {
        state = ComposableTemplate.SECTION.put(state, name, ComposableTemplate.parse(json(body)));
    }

    private void component(String name, String definition) {
        state = ComponentTemplate.SECTION.put(
                state, name, ComponentTemplate.parse(json("{'template':" + definition + "}")));
    }

    private IndexDefinition apply(String index, String request) {
        return TemplateMatching.apply(
                state, index, IndexDefinition.read(json(request).fields("index"), false));
    }

    private JsonObject mappingOf(String index, String request) {
        return IndexDefinition.typeless(apply(index, request).mappings());
    }

    @Test
    void allLegacyTemplatesApplyByOrderWithTheRequestOnTop() {
        legacy(
                "a",
                "{'index_patterns':['logs-*'], 'order':2, 'settings':{'x':'a', 'y':'a'}, 'aliases':{'{index}-all':{}}}");
        legacy("b", "{'index_patterns':['*'], 'order':1, 'settings':{'x':'b', 'y':'b', 'z':'b'}}");
        legacy("c", "{'index_patterns':['other'], 'order':3, 'settings':{'z':'c'}}");

        IndexDefinition definition = apply("logs-1", "{'settings':{'x':'request'}}");
        assertThat(definition.settings()).isEqualTo(settings("{'index':{'x':'request', 'y':'a', 'z':'b'}}"));
        assertThat(definition.aliases()).containsOnlyKeys("logs-1-all");
    }

    @Test
    void onlyTheComposableTemplateOfHighestPriorityApplies() {
        legacy("legacy", "{'index_patterns':['*'], 'settings':{'legacy':1}}");
        composable("high", "{'index_patterns':['logs-*'], 'priority':2, 'template':{'settings':{'high':1}}}");
        composable("low", "{'index_patterns':['log*'], 'template':{'settings':{'low':1}}}");

        assertThat(apply("logs-1", "{}").settings().keys()).containsExactly("index.high");
        assertThat(apply("login", "{}").settings().keys()).containsExactly("index.low");
        assertThat(apply("other", "{}").settings().keys()).containsExactly("index.legacy");
    }

    @Test
    void aHiddenIndexIsSparedTheTemplatesForEveryName() {
        legacy("all", "{'index_patterns':['*'], 'settings':{'all':1}}");
        legacy("hides", "{'index_patterns':['secret-*'], 'settings':{'hidden':true}}");
        assertThat(apply("secret-1", "{}").settings().keys()).containsExactly("index.hidden");

        composable("every", "{'index_patterns':['*'], 'template':{'settings':{'every':1}}}");
        assertThat(apply("plain", "{'settings':{'hidden':true}}").settings().keys())
                .containsExactly("index.hidden");
    }

    @Test
    void componentsApplyInTheirOrderAndAnAliasReplacesItsNamesake() {
        component("a", "{'settings':{'x':'a', 'y':'a'}, 'aliases':{'all':{'is_hidden':true}}}");
        component("b", "{'settings':{'x':'b', 'y':'b'}, 'aliases':{'all':{'routing':'1'}}}");
        composable("t", "{'index_patterns':['t'], 'composed_of':['b', 'a'], 'template':{'settings':{'x':'own'}}}");

        assertThat(apply("t", "{}").settings()).isEqualTo(settings("{'index':{'x':'own', 'y':'a'}}"));
        assertThat(apply("t", "{}").aliases().get("all").toJson()).isEqualTo(json("{'is_hidden':true}"));
    }

    @Test
    void inAComposableTemplateObjectsMergeAndFieldsReplace() {
        composable(
                "t",
                "{'index_patterns':['t'], 'template':{'mappings':{'_meta':{'a':{'b':1}}, 'properties':{"
                        + "'name':{'type':'keyword', 'ignore_above':9}, 'user':{'properties':{'id':{'type':'long'}}}}}}}");

        assertThat(
                        mappingOf(
                                "t",
                                "{'mappings':{'_meta':{'a':{'c':2}}, 'properties':{'name':{'type':'text'}, 'user.age':{'type':'byte'}}}}"))
                .isEqualTo(json("{'_meta':{'a':{'b':1, 'c':2}}, 'properties':{'name':{'type':'text'},"
                        + "'user':{'properties':{'id':{'type':'long'}, 'age':{'type':'byte'}}}}}"));
        assertThatThrownBy(() -> apply("t", "{'mappings':{'properties':{'user':{'type':'long'}}}}"))
                .hasMessageContaining("can't merge a non object mapping [user]");
    }

    @Test
    void aDynamicTemplateReplacesItsNamesakeInItsPlace() {
        JsonObject merged = MappingLayers.replaceFields(
                json("{'dynamic_templates':[{'first':{'match':'a*'}}, {'second':{'match':'b*'}}]}"),
                json("{'dynamic_templates':[{'third':{'match':'c*'}}, {'first':{'unmatch':'z*'}}]}"));

        assertThat(merged)
                .isEqualTo(
                        json(
                                "{'dynamic_templates':[{'first':{'unmatch':'z*'}}, {'second':{'match':'b*'}}, {'third':{'match':'c*'}}]}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'_doc':{'a':1}}                   | {'event':{'b':2}}           | {'event':{'a':1, 'b':2}}
            {'event':{'a':1}}                  | {'_doc':{'b':2}}            | {'_doc':{'a':1, 'b':2}}
            {'event':{'a':1}}                  | {'user':{'b':2}}            | {'event':{'a':1}, 'user':{'b':2}}
            {'event':{'a':1}}                  | {'event':{'event':{'b':2}}} | {'event':{'a':1, 'b':2}}
            {'_default_':{'a':1}, '_doc':{}}   | {'event':{'b':2}}           | {'_default_':{'a':1}, 'event':{'b':2}}
            """)
    void aTypelessMappingFitsAnyType(String below, String above, String expected) {
        assertThat(MappingLayers.mergeTypes(json(below), json(above), JsonObject::deepMerge))
                .isEqualTo(json(expected));
    }
}

package dev.larch.script.painless;

import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The variables that are in sight within one script body, function or lambda while it is compiled. */
final class Scope {
    final Unit unit;
    final Class<?> returnType;

    /** How many slots a lambda copies from the frame around it; it may read those but not write them. */
    final int captured;

    private final List<Local> visible;
    private int slotCount;

    Scope(Unit unit, Class<?> returnType) {
        this(unit, returnType, List.of());
    }

    private Scope(Unit unit, Class<?> returnType, List<Local> outer) {
        this.unit = unit;
        this.returnType = returnType;
        this.visible = new ArrayList<>(outer);
        this.captured = outer.size();
        this.slotCount = captured;
    }

    Scope forLambda() {
        return new Scope(unit, Object.class, visible);
    }

    Local declare(String name, Class<?> type, int offset) {
        if (lookUp(name) != null) {
            throw new CompileFailure(offset, "variable [" + name + "] is already defined");
        }
        if (type == void.class) {
            throw new CompileFailure(offset, "variable [" + name + "] cannot be void");
        }
        Local local = new Local(name, type, visible.size());
        visible.add(local);
        slotCount = Math.max(slotCount, visible.size());
        return local;
    }

    Local declare(Statement.Parameter parameter) {
        return declare(parameter.name(), Typed.resolve(parameter.type(), parameter.offset()), parameter.offset());
    }

    @Nullable
    Local lookUp(String name) {
        for (Local local : visible) {
            if (local.name().equals(name)) {
                return local;
            }
        }
        return null;
    }

    Local use(String name, int offset) {
        Local local = lookUp(name);
        if (local == null) {
            throw new CompileFailure(offset, "cannot resolve symbol [" + name + "]");
        }
        unit.noteVariable(name);
        return local;
    }

    /** Compiles a block, whose variables go out of sight afterwards. */
    <T> T nested(Supplier<T> block) {
        int before = visible.size();
        T result = block.get();
        visible.subList(before, visible.size()).clear();
        return result;
    }

    int slotCount() {
        return slotCount;
    }

    record Local(String name, Class<?> type, int slot) {}
}

package dev.larch.server.architecture;

import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.MethodModel;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeDynamicInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LoadInstruction;
import java.lang.classfile.instruction.StoreInstruction;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Follows the message of an error through the bytecode of one method, to a call that tests text. It follows local
 * variables and the methods of strings, but no field and no call of another method.
 */
final class MessageBranches {
    private static final String STRING = "java/lang/String";
    private static final String OBJECTS = "java/util/Objects";
    private static final Set<String> TEXT_OWNERS = Set.of(STRING, OBJECTS, "java/util/regex/Pattern");

    /** A switch over strings begins with hashCode. */
    private static final Set<String> TESTS = Set.of(
            "contains",
            "contentEquals",
            "endsWith",
            "equals",
            "equalsIgnoreCase",
            "hashCode",
            "indexOf",
            "lastIndexOf",
            "matcher",
            "matches",
            "regionMatches",
            "split",
            "startsWith");

    /** For each value on the stack, whether it comes from a message. Instructions that are not followed empty it. */
    private final Deque<Boolean> stack = new ArrayDeque<>();

    private final Set<Integer> slotsWithMessage = new HashSet<>();
    private boolean found;

    private MessageBranches() {}

    /** The names of the methods of a class that test the text of a message. */
    static List<String> in(byte[] classFile) {
        return ClassFile.of().parse(classFile).methods().stream()
                .filter(method -> new MessageBranches().testsAMessage(method))
                .map(method -> method.methodName().stringValue())
                .toList();
    }

    private boolean testsAMessage(MethodModel method) {
        method.code().ifPresent(code -> code.forEach(this::follow));
        return found;
    }

    private void follow(CodeElement element) {
        switch (element) {
            case LoadInstruction load -> stack.push(slotsWithMessage.contains(load.slot()));
            case StoreInstruction store -> {
                slotsWithMessage.remove(store.slot());
                if (pop(1)) {
                    slotsWithMessage.add(store.slot());
                }
            }
            case ConstantInstruction _ -> stack.push(false);
            case FieldInstruction field when field.opcode() == Opcode.GETSTATIC -> stack.push(false);
            case FieldInstruction field
            when field.opcode() == Opcode.GETFIELD -> {
                pop(1);
                stack.push(false);
            }
            case InvokeDynamicInstruction call -> {
                pop(call.typeSymbol().parameterCount());
                stack.push(false);
            }
            case InvokeInstruction call -> followCall(call);
            case Instruction other when other.opcode() != Opcode.CHECKCAST -> stack.clear();
            default -> {}
        }
    }

    private void followCall(InvokeInstruction call) {
        String owner = call.owner().asInternalName();
        String name = call.name().stringValue();
        MethodTypeDesc type = call.typeSymbol();
        boolean takesMessage = pop(type.parameterCount() + (call.opcode() == Opcode.INVOKESTATIC ? 0 : 1));
        found |= takesMessage && TEXT_OWNERS.contains(owner) && TESTS.contains(name);
        boolean givesMessage = name.equals("getMessage")
                || name.equals("getLocalizedMessage")
                || (name.equals("reason") && owner.endsWith("/LarchException"));
        if (!type.returnType().equals(ConstantDescs.CD_void)) {
            stack.push(givesMessage || (takesMessage && TEXT_OWNERS.contains(owner)));
        }
    }

    /** Returns whether any of the values comes from a message. */
    private boolean pop(int count) {
        boolean any = false;
        for (int popped = 0; popped < count && !stack.isEmpty(); popped++) {
            any |= stack.pop();
        }
        return any;
    }
}

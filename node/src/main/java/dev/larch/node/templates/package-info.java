/** Index templates, and what they give a new index. */
package dev.larch.node.templates;

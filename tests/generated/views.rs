//! Writes a function that calls every method of every view, found in the macro's own expansion.

use syn::{ImplItem, Item, ReturnType, Type};

/// `call_views`, which tells how many methods it has called on a tree.
pub fn caller(grammar: &str) -> String {
    let file: syn::File =
        syn::parse2(foretell_core::expand(grammar.parse().unwrap(), ".".as_ref())).unwrap();
    let module = file
        .items
        .iter()
        .find_map(|item| if let Item::Mod(it) = item { it.content.as_ref() } else { None });
    let mut code = String::new();
    for item in &module.unwrap().1 {
        let Item::Impl(block) = item else { continue };
        let (Type::Path(view), None) = (&*block.self_ty, &block.trait_) else { continue };
        code += &format!(
            "if let Some(view) = ast::{}::cast(element) {{ assert_eq!(Some(view.node()), element.as_node());",
            view.path.segments[0].ident
        );
        for item in &block.items[2..] {
            let ImplItem::Fn(method) = item else { continue };
            let is_iterator = matches!(&method.sig.output, ReturnType::Type(_, ty) if matches!(**ty, Type::ImplTrait(_)));
            code += &format!(
                "let _ = view.{}(){}; calls += 1;",
                method.sig.ident,
                if is_iterator { ".count()" } else { "" }
            );
        }
        code += "}";
    }
    format!(
        "#[allow(unused_mut, clippy::all)] pub fn call_views(tree: &foretell::Tree<Rule>) -> usize {{ let mut calls = 0; \
         for element in tree.root().descendants().chain([tree.root().into()]) {{ {code} }} calls }}"
    )
}

//! Leptos's `view!` syntax, compiled to a string and a list of holes. `src/ui/lean` is its other half.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rstml::Infallible;
use rstml::node::{KeyedAttribute, Node, NodeAttribute, NodeBlock, NodeElement};
use syn::{Error, Result};

type Element = NodeElement<Infallible>;

#[proc_macro]
pub fn view(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    rstml::parse(tokens)
        .and_then(|nodes| fragment(&nodes))
        .unwrap_or_else(Error::into_compile_error)
        .into()
}

fn is_html(element: &Element) -> bool {
    !element.name().to_string().contains(char::is_uppercase)
}

fn attributes(element: &Element) -> impl Iterator<Item = Result<(String, &KeyedAttribute)>> {
    element.attributes().iter().map(|attribute| match attribute {
        NodeAttribute::Attribute(keyed) => Ok((keyed.key.to_string(), keyed)),
        NodeAttribute::Block(block) => {
            Err(Error::new_spanned(block, "attributes cannot be spread"))
        }
    })
}

/// Each of these functions gives an expression of type `AnyView`.
fn fragment(nodes: &[Node]) -> Result<TokenStream> {
    let views = nodes.iter().map(one).collect::<Result<Vec<_>>>()?;
    Ok(if let [only] = &views[..] {
        only.clone()
    } else {
        quote!(crate::ui::lean::fragment(vec![#(#views),*]))
    })
}

fn one(node: &Node) -> Result<TokenStream> {
    let child = |value: &dyn ToTokens| quote!(crate::ui::lean::Child::into_child(#value));
    match node {
        Node::Element(element) if is_html(element) => {
            let mut markup = Markup::default();
            markup.add(element)?;
            let (shape, holes) = (markup.shape.join("\u{1}"), markup.holes);
            Ok(quote!(crate::ui::lean::Markup::new(#shape) #(#holes)* .finish()))
        }
        Node::Element(element) => component(element),
        Node::Text(text) => Ok(child(text)),
        Node::Block(NodeBlock::ValidBlock(block)) => Ok(match &block.stmts[..] {
            [only] => child(only),
            _ => child(block),
        }),
        _ => Err(Error::new_spanned(node, "expected an element, quoted text or a block")),
    }
}

fn component(element: &Element) -> Result<TokenStream> {
    let (mut properties, mut parameter) = (Vec::new(), None);
    for attribute in attributes(element) {
        let (name, attribute) = attribute?;
        match name.strip_prefix("let:") {
            Some(name) => parameter = Some(format_ident!("{name}")),
            None => properties.push((
                name,
                &attribute.key,
                attribute.value().map_or(attribute.key.to_token_stream(), bare),
            )),
        }
    }
    let inside = fragment(&element.children)?;
    let inside = quote!(move |#parameter| #inside);
    let given = |wanted: &str| {
        properties.iter().find(|(name, ..)| name == wanted).map(|(.., value)| value.clone())
    };
    let name = element.name();
    Ok(match name.to_string().as_str() {
        "Show" => {
            let (when, fallback) =
                (given("when"), given("fallback").unwrap_or(quote!(crate::ui::lean::nothing)));
            quote!(crate::ui::lean::show(#when, #inside, #fallback))
        }
        "For" => {
            let (each, key, children) =
                (given("each"), given("key"), given("children").unwrap_or(inside));
            quote!(crate::ui::lean::each(#each, #key, #children))
        }
        _ => {
            let setters = properties.iter().map(|(_, key, value)| quote!(.#key(#value)));
            let children = (!element.children.is_empty())
                .then(|| quote!(.children(::leptos::children::ToChildren::to_children(#inside))));
            quote!(::leptos::prelude::IntoAny::into_any(::leptos::component::component_view(
                &#name,
                ::leptos::component::component_props_builder(&#name) #(#setters)* #children .build(),
            )))
        }
    })
}

/// Without the braces that only the markup needs.
fn bare(value: &syn::Expr) -> TokenStream {
    match value {
        syn::Expr::Block(block) if block.block.stmts.len() == 1 => {
            block.block.stmts[0].to_token_stream()
        }
        _ => value.to_token_stream(),
    }
}

/// `src/ui/lean/markup.rs` describes the shape.
#[derive(Default)]
struct Markup {
    shape: Vec<String>,
    holes: Vec<TokenStream>,
}

impl Markup {
    fn add(&mut self, element: &Element) -> Result<()> {
        self.shape.push(format!("<{}", element.name()));
        for attribute in attributes(element) {
            let (name, attribute) = attribute?;
            let Some(value) =
                attribute.value().map(bare).filter(|_| attribute.value_literal_string().is_none())
            else {
                self.shape.push(format!(
                    "={name}={}",
                    attribute.value_literal_string().unwrap_or_default()
                ));
                continue;
            };
            self.holes.push(match name.strip_prefix("on:").map(|event| format_ident!("{event}")) {
                Some(event) => quote!(.listener(::leptos::ev::#event, #value)),
                None if name == "node_ref" => quote!(.node_ref(#value)),
                None => quote!(.attribute(#value)),
            });
            self.shape.push(format!("?{name}"));
        }
        for child in &element.children {
            match child {
                Node::Element(inner) if is_html(inner) => self.add(inner)?,
                Node::Text(text) => self.shape.push(format!("\"{}", text.value_string())),
                _ => {
                    let view = one(child)?;
                    self.holes.push(quote!(.child(#view)));
                    self.shape.push("?".into());
                }
            }
        }
        self.shape.push(">".into());
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expand(tokens: TokenStream) -> Result<String> {
        Ok(fragment(&rstml::parse2(tokens)?)?.to_string().replace(' ', "").replace("\\u{1}", "|"))
    }

    #[test]
    fn holes_follow_in_the_order_of_the_shape() {
        let code =
            expand(quote!(<p class="a=b" hidden title=tip><b on:click=act>"x"</b>{name}</p>))
                .unwrap();
        assert!(code.contains(r#"("<p|=class=a=b|=hidden=|?title|<b|?on:click|\"x|>|?|>").attribute(tip).listener("#), "{code}");
        assert!(code.ends_with("into_child(name)).finish()"), "{code}");
    }

    #[test]
    fn what_it_does_not_support_fails_the_build() {
        assert!(expand(quote!(<p>unquoted</p>)).is_err());
        assert!(expand(quote!(<p {..others} />)).is_err());
    }
}

//! One view type for every tree of HTML elements.

use leptos::attr::Attribute;
use leptos::attr::any_attribute::AnyAttribute;
use leptos::ev::EventDescriptor;
use leptos::prelude::{AddAnyAttr, AnyView, IntoAny, Mountable, Render, RenderHtml, document};
use leptos::tachys::hydration::Cursor;
use leptos::tachys::view::{Position, PositionState};
use send_wrapper::SendWrapper;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, Event, Node};

use super::hole::{Hole, Setting, Slot};
use super::signal::NodeRef;

const SVG: &str = "http://www.w3.org/2000/svg";
const SVG_TAGS: [&str; 2] = ["svg", "path"];

/// Its shape is a list of steps, with U+0001 between them:
///
/// | Step | Meaning |
/// |---|---|
/// | `<tag`, `>` | Opens and closes an element |
/// | `=name=value`, `"text` | A fixed attribute, fixed text |
/// | `?name`, `?` | The next hole, as an attribute or as a child |
pub struct Markup(Box<(&'static str, SendWrapper<Vec<Hole>>)>);

impl Markup {
    #[inline(never)]
    pub fn new(shape: &'static str) -> Self {
        Self(Box::new((shape, SendWrapper::new(Vec::new()))))
    }

    #[inline(never)]
    fn with(mut self, hole: Hole) -> Self {
        self.0.1.push(hole);
        self
    }

    #[inline(never)]
    pub fn child(self, view: AnyView) -> Self {
        self.with(Hole::Child(view))
    }

    pub fn attribute(self, value: impl Setting) -> Self {
        self.with(value.into_hole())
    }

    pub fn listener<E: EventDescriptor<EventType: JsCast>>(
        self,
        _: E,
        handle: impl Fn(E::EventType) + 'static,
    ) -> Self {
        self.with(Hole::Listener(Box::new(move |event: Event| handle(event.unchecked_into()))))
    }

    pub fn node_ref(self, target: NodeRef) -> Self {
        self.with(Hole::Reference(target))
    }

    #[inline(never)]
    pub fn finish(self) -> AnyView {
        self.into_any()
    }

    fn try_build(self) -> Result<Built, JsValue> {
        let (shape, holes) = *self.0;
        let (mut holes, mut slots, mut open) =
            (holes.take().into_iter(), Vec::new(), Vec::<Element>::new());
        for step in shape.split('\u{1}') {
            match (step.split_at(1), open.last()) {
                (("<", tag), parent) => {
                    let element = match SVG_TAGS.contains(&tag) {
                        true => document().create_element_ns(Some(SVG), tag)?,
                        false => document().create_element(tag)?,
                    };
                    parent.map(|parent| parent.append_child(&element)).transpose()?;
                    open.push(element);
                }
                (("=", attribute), Some(element)) => {
                    let (name, value) = attribute.split_once('=').unwrap_or_default();
                    element.set_attribute(name, value)?;
                }
                (("\"", text), Some(element)) => element.append_with_str_1(text)?,
                (("?", name), Some(element)) => {
                    slots.extend(holes.next().map(|hole| Slot::new(element, name, hole)))
                }
                _ => open.truncate(1.max(open.len() - 1)),
            }
        }
        Ok(Built { shape, root: open.pop().ok_or(JsValue::NULL)?, slots })
    }
}

pub struct Built {
    shape: &'static str,
    root: Element,
    slots: Vec<Slot>,
}

impl Render for Markup {
    type State = Built;

    fn build(self) -> Built {
        self.try_build().expect("tags and attributes have valid names")
    }

    /// The same shape keeps its elements, and with them the focus and the scroll position.
    fn rebuild(self, built: &mut Built) {
        if self.0.0 == built.shape {
            built.slots.iter_mut().zip(self.0.1.take()).for_each(|(slot, hole)| slot.fill(hole));
        } else {
            let mut old = std::mem::replace(built, self.build());
            old.insert_before_this(built);
            old.unmount();
        }
    }
}

impl Mountable for Built {
    fn unmount(&mut self) {
        self.root.unmount();
    }

    fn mount(&mut self, parent: &Element, marker: Option<&Node>) {
        self.root.mount(parent, marker);
    }

    fn insert_before_this(&self, child: &mut dyn Mountable) -> bool {
        self.root.insert_before_this(child)
    }

    fn elements(&self) -> Vec<Element> {
        vec![self.root.clone()]
    }
}

/// Leptos asks for this and the next, though the page spreads no attributes and has no server.
impl AddAnyAttr for Markup {
    type Output<New: Attribute> = Self;

    fn add_any_attr<New: Attribute>(self, _: New) -> Self {
        self
    }
}

impl RenderHtml for Markup {
    type AsyncOutput = Self;
    type Owned = Self;

    const MIN_LENGTH: usize = 0;

    fn dry_resolve(&mut self) {}

    async fn resolve(self) -> Self {
        self
    }

    fn to_html_with_buf(
        self,
        _: &mut String,
        _: &mut Position,
        _: bool,
        _: bool,
        _: Vec<AnyAttribute>,
    ) {
    }

    fn hydrate<const FROM_SERVER: bool>(self, _: &Cursor, _: &PositionState) -> Built {
        self.build()
    }

    fn into_owned(self) -> Self {
        self
    }
}

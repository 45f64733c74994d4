//! Reading an application's tree of objects. Each level of it is asked for at once.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use reenact_core::interface::{Bounds, Range, Role, Widget, WidgetId, Window};

use super::link::{Answers, Batch, Fault, Link, Patience, Ticket};
use super::protocol::{
    self, ACCESSIBLE, ACTION, LABELLED_BY, Node, Reference, SELECTION, State, TEXT, VALUE, address,
    role,
};

/// Ends the walk through a faulty tree that makes up new objects for ever.
const MOST_LEVELS: usize = 200;
/// A table makes its cells when they are asked for, and may have millions.
const MOST_CELLS: i32 = 5000;
/// GTK calls every image an icon.
const LARGEST_ICON: i32 = 64;

pub(super) struct Tree<'a> {
    pub(super) link: &'a Link,
    pub(super) patience: Patience<'a>,
    pub(super) roles: &'a Roles,
}

/// The roles of objects that were seen before, which saves a call for each. Menu items are left
/// out, since one that gains a submenu changes its role. Other roles are taken to be fixed.
#[derive(Default)]
pub(super) struct Roles(RefCell<HashMap<WidgetId, u32>>);

impl Roles {
    fn of(&self, id: &WidgetId) -> Option<u32> {
        self.0.borrow().get(id).copied()
    }

    fn note(&self, node: &Node) {
        const MOST_KEPT: usize = 50_000;
        let mut known = self.0.borrow_mut();
        if known.len() >= MOST_KEPT {
            known.clear();
        }
        if node.item_role().is_none() {
            known.insert(node.id.clone(), node.role);
        }
    }
}

/// Objects that were reached, in the order of the levels. The roots come first.
struct Forest {
    nodes: Vec<Node>,
    children: Vec<Vec<usize>>,
}

impl Tree<'_> {
    pub(super) async fn ask(&self, batch: Batch) -> Result<Answers, Fault> {
        self.link.ask(batch, self.patience).await
    }

    /// Asks the same of each of `subjects`.
    async fn ask_each<S, T>(
        &self,
        subjects: impl IntoIterator<Item = S>,
        mut ask: impl FnMut(&mut Batch, S) -> T,
    ) -> Result<(Vec<T>, Answers), Fault> {
        let mut batch = Batch::default();
        let tickets = subjects.into_iter().map(|subject| ask(&mut batch, subject)).collect();
        Ok((tickets, self.ask(batch).await?))
    }

    /// `None` for an object that is gone.
    async fn nodes(&self, ids: Vec<WidgetId>) -> Result<Vec<Option<Node>>, Fault> {
        let ask = |batch: &mut Batch, id| {
            let role = self.roles.of(&id).ok_or_else(|| batch.accessible(&id, "GetRole"));
            (role, batch.accessible(&id, "GetState"), id)
        };
        let (tickets, answers) = self.ask_each(ids, ask).await?;
        let node = |(role, states, id): (Result<u32, Ticket>, _, _)| {
            let states = *answers.read::<Vec<u32>>(states)?.first()?;
            match role {
                Ok(role) => Some(Node { id, role, states }),
                Err(asked) => {
                    let node = Node { id, role: answers.read(asked)?, states };
                    self.roles.note(&node);
                    Some(node)
                }
            }
        };
        Ok(tickets.into_iter().map(node).collect())
    }

    /// Takes the children that `keeps` likes, of each object that `opens` likes.
    async fn walk(
        &self,
        roots: Vec<Node>,
        opens: impl Fn(&Node) -> bool,
        keeps: impl Fn(&Node) -> bool,
    ) -> Result<Forest, Fault> {
        let mut seen: HashSet<_> = roots.iter().map(|root| root.id.clone()).collect();
        let mut level = Vec::from_iter(0..roots.len());
        let mut forest = Forest { children: vec![Vec::new(); roots.len()], nodes: roots };
        for _ in 0..MOST_LEVELS {
            if level.is_empty() {
                break;
            }
            self.pass_over_huge(&mut level, &forest.nodes).await?;
            let ask = |batch: &mut Batch, parent: usize| {
                (parent, batch.accessible(&forest.nodes[parent].id, "GetChildren"))
            };
            let (tickets, answers) = self.ask_each(level.drain(..), ask).await?;
            let family =
                |(parent, ticket)| answers.objects(ticket).into_iter().map(move |id| (parent, id));
            let (parents, ids): (Vec<_>, _) = tickets
                .into_iter()
                .flat_map(family)
                .filter(|(_, id)| seen.insert(id.clone()))
                .unzip();
            for (parent, node) in parents.into_iter().zip(self.nodes(ids).await?) {
                let Some(node) = node.filter(&keeps) else { continue };
                level.extend(opens(&node).then_some(forest.nodes.len()));
                forest.children[parent].push(forest.nodes.len());
                forest.children.push(Vec::new());
                forest.nodes.push(node);
            }
        }
        Ok(forest)
    }

    async fn pass_over_huge(&self, level: &mut Vec<usize>, nodes: &[Node]) -> Result<(), Fault> {
        let tables = level.iter().copied().filter(|&it| nodes[it].is(State::ManagesDescendants));
        let ask = |batch: &mut Batch, it: usize| {
            (it, batch.get(address(&nodes[it].id), ACCESSIBLE, "ChildCount"))
        };
        let (tickets, answers) = self.ask_each(tables, ask).await?;
        for (table, count) in tickets {
            if !answers.property(count).is_some_and(|count| (0..=MOST_CELLS).contains(&count)) {
                level.retain(|&it| it != table);
            }
        }
        Ok(())
    }

    /// The object that stands for `window` among those of `application`. Titles alone do not
    /// tell, since many such objects have no name.
    pub(super) async fn frame(
        &self,
        application: &WidgetId,
        window: &Window,
        is_active: bool,
    ) -> Result<Option<Node>, Fault> {
        let (tickets, answers) =
            self.ask_each([application], |batch, id| batch.accessible(id, "GetChildren")).await?;
        let frames = self.nodes(answers.objects(tickets[0])).await?;
        let frames = frames.into_iter().flatten().filter(|frame| frame.is(State::Showing));
        let ask = |batch: &mut Batch, frame: Node| {
            (batch.name(&frame.id), batch.extents(&frame.id), frame)
        };
        let (tickets, answers) = self.ask_each(frames, ask).await?;
        let ranked = tickets.into_iter().filter_map(|(name, extents, frame)| {
            let (name, place) = (answers.name(name), answers.extents(extents).unwrap_or_default());
            let is_namesake = !name.is_empty() && name == window.title.trim();
            let edges = |it: Bounds| [it.left, it.top, it.right, it.bottom];
            let distance: u64 = std::iter::zip(edges(place), edges(window.bounds))
                .map(|(a, b)| u64::from(a.abs_diff(b)))
                .sum();
            let rank = (!is_namesake, distance, frame.is(State::Active) != is_active);
            (is_namesake || place.within(window.bounds).is_some()).then_some((rank, frame))
        });
        Ok(ranked.min_by_key(|(rank, _)| *rank).map(|(_, frame)| frame))
    }

    /// All that shows in `frame` outside its menus, in the order of the tree.
    async fn showing(&self, frame: Node, with_cells: bool) -> Result<Vec<Node>, Fault> {
        let opens = |node: &Node| node.may_hold_controls() && (with_cells || !node.is_table());
        let forest = self.walk(vec![frame], opens, |node| node.is(State::Showing)).await?;
        let (mut ordered, mut pending) = (Vec::new(), vec![0]);
        while let Some(index) = pending.pop() {
            ordered.push(forest.nodes[index].clone());
            pending.extend(forest.children[index].iter().rev());
        }
        Ok(ordered)
    }

    pub(super) async fn controls(
        &self,
        frame: Node,
        wanted: &dyn Fn(Role) -> bool,
    ) -> Result<Vec<Widget>, Fault> {
        let nodes = self.showing(frame, wanted(Role::Label)).await?;
        let may_be_wanted =
            |&role: &Role| wanted(role) || role == Role::Icon && wanted(Role::Image);
        let nodes = nodes
            .iter()
            .filter_map(|node| Some((node, node.control_role().filter(may_be_wanted)?)));
        let ask = |batch: &mut Batch, (node, role): (&Node, Role)| {
            let has_range = matches!(role, Role::ScrollBar | Role::Slider | Role::ProgressBar);
            let range = has_range.then(|| {
                ["MinimumValue", "CurrentValue", "MaximumValue"]
                    .map(|name| batch.get(address(&node.id), VALUE, name))
            });
            // An application logs a complaint when it is asked for an interface that it lacks.
            let interfaces = matches!(role, Role::Field | Role::Label)
                .then(|| batch.accessible(&node.id, "GetInterfaces"));
            (node.clone(), role, batch.name(&node.id), batch.extents(&node.id), range, interfaces)
        };
        let (tickets, answers) = self.ask_each(nodes, ask).await?;
        let (mut widgets, mut texts, mut combo_boxes) = (Vec::new(), Vec::new(), Vec::new());
        for (node, role, name, extents, range, interfaces) in tickets {
            let Some(bounds) = answers.extents(extents) else { continue };
            let is_large = bounds.width().min(bounds.height()) > LARGEST_ICON;
            let role = if role == Role::Icon && is_large { Role::Image } else { role };
            if !wanted(role) {
                continue;
            }
            let range = range.and_then(|tickets: [Ticket; 3]| {
                let [least, value, most] = tickets.map(|ticket| answers.property::<f64>(ticket));
                Some(Range { least: least?, value: value?, most: most? })
            });
            let interfaces = interfaces.and_then(|ticket| answers.read::<Vec<String>>(ticket));
            texts.extend(interfaces.iter().flatten().any(|it| it == TEXT).then_some(widgets.len()));
            combo_boxes.extend((role == Role::ComboBox).then(|| (widgets.len(), node.clone())));
            widgets.push(Widget { bounds, range, ..widget(&node, role, answers.name(name)) });
        }
        self.read_texts(&mut widgets, texts).await?;
        self.read_combo_boxes(&mut widgets, combo_boxes).await?;
        Ok(widgets)
    }

    async fn read_texts(&self, widgets: &mut [Widget], chosen: Vec<usize>) -> Result<(), Fault> {
        const ALL: (i32, i32) = (0, -1);
        let ask = |batch: &mut Batch, index: usize| {
            (index, batch.call(address(&widgets[index].id), TEXT, "GetText", &ALL))
        };
        let (tickets, answers) = self.ask_each(chosen, ask).await?;
        for (index, ticket) in tickets {
            let (widget, text) =
                (&mut widgets[index], answers.read::<String>(ticket).unwrap_or_default());
            if widget.role == Role::Field || !text.is_empty() {
                widget.text = text;
            }
        }
        Ok(())
    }

    async fn read_combo_boxes(
        &self,
        widgets: &mut [Widget],
        chosen: Vec<(usize, Node)>,
    ) -> Result<(), Fault> {
        let (indices, nodes): (Vec<_>, Vec<_>) = chosen.into_iter().unzip();
        let ask = |batch: &mut Batch, node: &Node| {
            let selected = batch.call(address(&node.id), SELECTION, "GetSelectedChild", &0);
            (selected, batch.accessible(&node.id, "GetRelationSet"))
        };
        let (tickets, answers) = self.ask_each(&nodes, ask).await?;
        let mut labels = Vec::new();
        for ((index, items), (selected, relations)) in
            indices.into_iter().zip(self.items(nodes).await?).zip(tickets)
        {
            let widget = &mut widgets[index];
            let selected = answers.read::<Reference>(selected).map(protocol::id);
            let by_name = || items.iter().position(|item| item.text == widget.text);
            widget.chosen =
                items.iter().position(|item| Some(&item.id) == selected.as_ref()).or_else(by_name);
            widget.items = items;
            let relations =
                answers.read::<Vec<(u32, Vec<Reference>)>>(relations).unwrap_or_default();
            let label = relations.into_iter().find(|(kind, _)| *kind == LABELLED_BY);
            labels.extend(
                label.and_then(|(_, mut labels)| labels.pop()).map(|it| (index, protocol::id(it))),
            );
        }
        let (tickets, answers) =
            self.ask_each(labels, |batch, (index, label)| (index, batch.name(&label))).await?;
        for (index, name) in tickets {
            widgets[index].text = answers.name(name);
        }
        Ok(())
    }

    pub(super) async fn menus(&self, frame: Node) -> Result<Vec<Widget>, Fault> {
        let bar =
            self.showing(frame, false).await?.into_iter().find(|node| node.role == role::MENU_BAR);
        Ok(self.items(Vec::from_iter(bar)).await?.pop().unwrap_or_default())
    }

    /// The items of each of `owners`, with their submenus, whether they are open or not.
    async fn items(&self, owners: Vec<Node>) -> Result<Vec<Vec<Widget>>, Fault> {
        let is_list = |node: &Node| matches!(node.role, role::MENU | role::POPUP_MENU | role::LIST);
        let keeps =
            |node: &Node| is_list(node) || node.item_role().is_some() && node.is(State::Visible);
        let count = owners.len();
        let forest = self.walk(owners, |node| node.role != role::SEPARATOR, keeps).await?;
        let ask = |batch: &mut Batch, node: &Node| {
            let has_action = matches!(
                node.role,
                role::MENU_ITEM | role::CHECK_MENU_ITEM | role::RADIO_MENU_ITEM
            );
            (
                batch.name(&node.id),
                has_action.then(|| batch.call(address(&node.id), ACTION, "GetKeyBinding", &0)),
            )
        };
        let (tickets, answers) = self.ask_each(&forest.nodes, ask).await?;
        // From the leaves up, so that an item's own items are there when it is made.
        let mut items: Vec<Vec<Widget>> = vec![Vec::new(); forest.nodes.len()];
        for (parent, children) in forest.children.iter().enumerate().rev() {
            let holds_items =
                is_list(&forest.nodes[parent]) || forest.nodes[parent].role == role::MENU_BAR;
            for &child in children {
                let (node, below) = (&forest.nodes[child], std::mem::take(&mut items[child]));
                let (name, binding) = tickets[child];
                match node.item_role() {
                    // The list that drops from an item or a combo box is no item itself.
                    _ if is_list(node) && !holds_items => items[parent].extend(below),
                    Some(role) if node.is(State::Visible) => {
                        let binding = binding.and_then(|ticket| answers.read::<String>(ticket));
                        let shortcut =
                            binding.and_then(|it| protocol::shortcut(&it)).unwrap_or_default();
                        items[parent].push(Widget {
                            shortcut,
                            items: below,
                            ..widget(node, role, answers.name(name))
                        });
                    }
                    _ => {}
                }
            }
        }
        items.truncate(count);
        Ok(items)
    }

    /// The part of an object that no scrolled pane around it cuts off.
    pub(super) async fn locate(&self, id: &WidgetId) -> Result<Option<Bounds>, Fault> {
        let node = self.nodes(vec![id.clone()]).await?.pop().flatten();
        let Some(node) = node.filter(|node| node.is(State::Showing)) else {
            return Ok(None);
        };
        let (tickets, answers) = self.ask_each([id], Batch::extents).await?;
        let mut place = answers.extents(tickets[0]);
        // A menu floats above the pane that its owner is in.
        let mut next = node.item_role().is_none().then_some(node.id);
        for _ in 0..MOST_LEVELS {
            let Some(id) = next
                .take()
                .filter(|it| it.application == id.application && !it.object.ends_with("/root"))
            else {
                break;
            };
            let mut batch = Batch::default();
            let (role, extents) = (batch.accessible(&id, "GetRole"), batch.extents(&id));
            let parent = batch.get(address(&id), ACCESSIBLE, "Parent");
            let answers = self.ask(batch).await?;
            if answers.read(role) == Some(role::SCROLL_PANE)
                && let Some(pane) = answers.extents(extents)
            {
                place = place.and_then(|place| place.within(pane));
            }
            next = answers.property::<Reference>(parent).map(protocol::id);
        }
        Ok(place)
    }
}

fn widget(node: &Node, role: Role, text: String) -> Widget {
    Widget {
        id: node.id.clone(),
        role,
        text,
        is_enabled: node.is(State::Sensitive) && role != Role::Separator,
        is_checked: node.is(if role == Role::Tab { State::Selected } else { State::Checked }),
        is_pressed: node.is(State::Pressed) || node.is(State::Armed),
        ..Widget::default()
    }
}

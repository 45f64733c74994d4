//! Eggplant's run options, which are global properties.

use reenact_core::Result;
use reenact_syntax::wording::did_you_mean;

use crate::builtins::take;
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Property, Value};

fn all() -> &'static [Property] {
    &Property::ALL[Property::SearchRectangle as usize..]
}

/// What a run option starts as, or `None` for any other property.
pub(crate) fn initial(property: Property) -> Option<Value> {
    use Property::*;
    Some(match property {
        AdaptiveImageTolerance => 30.into(),
        ImageSearchCount => 7.into(),
        ImageSearchDelay => 0.3.into(),
        ImageSearchTime => 1.8.into(),
        KeyDownDelay => 0.001.into(),
        MouseClickDelay => 0.02.into(),
        MouseDoubleClickDelay | MouseMoveDelay | NextKeyDelay => 0.01.into(),
        MouseDragSpeed => 10.into(),
        MouseMoveMode | MouseMoveSpeed => 0.into(),
        PreciseImageTolerance => 1.into(),
        RemoteWorkInterval => 0.7.into(),
        StandardImageTolerance => 45.into(),
        SwipeSpeed => 40.into(),
        ForceScreenRefresh | ScriptTracing => false.into(),
        ScriptLogging | SendShiftForCaps | ShouldRepositionMouse => true.into(),
        ReadTextSettings | TextStyle => Props::default().into(),
        _ => return all().contains(&property).then_some(Value::EMPTY),
    })
}

/// The value to keep when a script sets a run option.
pub(crate) fn accept(cx: &Context, option: Property, value: Value) -> Result<Value> {
    use Property::*;
    match (option, initial(option)) {
        (SearchRectangle, _) if value.is_empty() => Ok(Value::EMPTY),
        #[cfg(feature = "gui")]
        (SearchRectangle, _) => cx.area(&value).map(Value::from),
        (_, Some(Value::Props(_))) => cx.props(&value).map(Value::from),
        (_, Some(Value::Number(_))) => {
            let new = cx.number(&value)?;
            if !(0.0..1e9).contains(&new) {
                return Err(cx.wrong_kind(
                    Fault::InvalidNumber,
                    "a number that is not negative",
                    &value,
                ));
            }
            // The time of a search is that of the pauses between its looks.
            let present = |other| if other == option { Ok(new) } else { cx.option(other) };
            let (count, delay) = (present(ImageSearchCount)?, present(ImageSearchDelay)?);
            match option {
                ImageSearchCount | ImageSearchDelay => {
                    cx.set_global_property(
                        ImageSearchTime,
                        ((count - 1.0).max(0.0) * delay).into(),
                    );
                }
                ImageSearchTime if delay > 0.0 => {
                    cx.set_global_property(ImageSearchCount, ((new / delay).round() + 1.0).into());
                }
                _ => {}
            }
            Ok(new.into())
        }
        _ => Ok(value),
    }
}

impl Context<'_> {
    pub(super) fn option(&self, option: Property) -> Result<f64> {
        self.number(&self.global_property(option))
    }

    fn option_named(&self, name: &str) -> Result<Property> {
        Property::named(name).ok_or_else(|| {
            let failure = self.bad_operand(format!("there is no run option `{name}`"));
            let hint = did_you_mean(name, all().iter().map(|option| option.name()));
            hint.into_iter().fold(failure, |failure, hint| failure.hint(hint))
        })
    }
}

pub fn set_option(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let arguments = cx.unwrapped(arguments)?;
    let [name, value] = take(&arguments);
    if matches!(name, Value::Props(_)) {
        return set_options(cx, &arguments);
    }
    cx.set_the(cx.option_named(&cx.text(name)?)?, value.clone()).map(|()| Value::EMPTY)
}

pub fn set_options(cx: &Context, arguments: &[Value]) -> Result<Value> {
    for (name, value) in cx.props(take::<1>(arguments)[0])?.iter() {
        cx.set_the(cx.option_named(name)?, value.clone())?;
    }
    Ok(Value::EMPTY)
}

pub fn get_option(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.the(cx.option_named(&cx.text(take::<1>(arguments)[0])?)?)
}

pub fn get_options(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let named = cx.unwrapped(arguments)?.into_iter().map(|name| cx.option_named(&cx.text(&name)?));
    let named = named.collect::<Result<Vec<_>>>()?;
    let options = if named.is_empty() { all() } else { &named };
    let entries = options.iter().map(|&option| Ok((option.name(), cx.the(option)?)));
    entries.collect::<Result<Props>>().map(Value::from)
}
